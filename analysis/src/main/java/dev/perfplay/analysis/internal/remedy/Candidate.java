package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Remedy;
import java.util.List;

/**
 * A remedy that the evidence supports, before its gain is known.
 *
 * @param exclusiveShare the share of the hold time that would still keep other threads out
 * @param replacementNanos what the replacement would add to each section
 * @param doubts what could make it wrong, beyond the code that was never seen to run
 */
public record Candidate(
    Remedy remedy,
    List<Remedy> together,
    double exclusiveShare,
    double replacementNanos,
    String fix,
    List<String> evidence,
    List<String> doubts) {

  public Candidate {
    evidence = evidence.stream().map(Words::sentence).toList();
  }

  Candidate withFix(String reworded) {
    return new Candidate(
        remedy, together, exclusiveShare, replacementNanos, reworded, evidence, doubts);
  }

  Candidate withExclusiveShare(double share) {
    return new Candidate(remedy, together, share, replacementNanos, fix, evidence, doubts);
  }

  boolean includes(Remedy other) {
    return remedy == other || together.contains(other);
  }

  /** Whether sections that now exclude each other would run side by side from start to end. */
  public boolean dropsLock() {
    return remedy != Remedy.NARROW && remedy != Remedy.NONE;
  }

  /** Whether even sections that conflict would lose their order. */
  public boolean dropsConflicts() {
    return remedy == Remedy.PRIVATIZE || remedy == Remedy.REPLACE;
  }
}
