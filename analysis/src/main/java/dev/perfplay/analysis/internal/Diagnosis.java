package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Advice;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.remedy.Candidate;
import dev.perfplay.analysis.internal.remedy.Choice;
import dev.perfplay.analysis.internal.remedy.Doubts;
import dev.perfplay.analysis.internal.remedy.Remedies;
import dev.perfplay.analysis.internal.remedy.RoleEvidence;
import dev.perfplay.analysis.internal.remedy.Situation;
import dev.perfplay.analysis.predict.Fix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The remedies for one role, their gains in each run, and the one to recommend. */
final class Diagnosis {
  private static final int MAX_CORES = 64;

  final RoleView role;
  final Candidate chosen;
  private final List<Run> runs;
  private final Situation situation;
  private final List<Candidate> candidates;
  private final Map<Run, List<Candidate>> ownCandidates = new HashMap<>();

  Diagnosis(RoleView role, List<Run> all) {
    this.role = role;
    this.runs = all;
    double holdNanos = role.holdNanos(all);
    double lossNanos = role.lossNanos(runs);
    double transferNanos =
        all.stream().mapToDouble(run -> run.forecast.transferNanos()).max().orElse(0);
    situation = role.situation(holdNanos, lossNanos, transferNanos);
    candidates = new ArrayList<>(Remedies.candidates(situation));
    for (Run run : all.size() > 1 ? all : List.<Run>of()) {
      RoleView own = role.in(run.totals);
      List<Candidate> supported =
          Remedies.candidates(own.situation(holdNanos, lossNanos, run.forecast.transferNanos()));
      ownCandidates.put(run, supported);
      // However short, a run whose sections conflict rules out what it does not support.
      if (own.kinds().share(PairKind.TRUE_CONFLICT) > 0) {
        candidates.removeIf(c -> supported.stream().noneMatch(s -> s.remedy() == c.remedy()));
      }
    }
    chosen =
        candidates.isEmpty()
            ? Remedies.none(situation)
            : Choice.among(
                candidates,
                candidate -> gain(candidate).throughput().value(),
                all.stream().anyMatch(run -> run.totals.isEstimated()));
  }

  Gain gain() {
    return gain(chosen);
  }

  /** What the recommended remedy changes in the run. */
  Fix fixIn(Run run) {
    return fix(chosen, run);
  }

  Finding finding(int rank, double threadNanos, boolean minor, RaceCheck races) throws IOException {
    List<Advice> alternatives = new ArrayList<>();
    for (Candidate candidate : candidates) {
      if (candidate.remedy() != chosen.remedy()) {
        alternatives.add(advice(candidate, races));
      }
    }
    List<LockSite> sites = role.lockSites();
    RoleEvidence evidence = role.evidence();
    Gain ceiling = ceiling();
    return new Finding(
        rank,
        situation.lock().name(),
        Math.max(1, role.sum(times -> times.lockObjects) / runs.size()),
        sites,
        role.kinds().greatest(),
        role.pairs.asPairs(),
        role.threads(),
        role.waiting.asWaiting(),
        Math.min(1, role.waiting.total() / Math.max(1, threadNanos)),
        role.histogram(times -> times.waits),
        role.histogram(times -> times.holds),
        advice(chosen, races),
        alternatives,
        ceiling.speedup(),
        evidence.conflicts(),
        evidence.writers(),
        evidence.coverage(sites.stream().mapToLong(LockSite::sections).sum()),
        role.blame(),
        minor ? List.of() : gainByCores(),
        situation.polling(),
        role.stretchedTimeouts(),
        runs.stream().map(this::inRun).toList(),
        minor,
        ceiling.throughput());
  }

  private Advice advice(Candidate candidate, RaceCheck races) throws IOException {
    Gain gain = gain(candidate);
    return new Advice(
        candidate.remedy(),
        candidate.together(),
        candidate.fix(),
        candidate.evidence(),
        Doubts.of(situation, candidate),
        races.exposedBy(role, candidate),
        gain.speedup(),
        gain.throughput(),
        candidate.remedy() == Remedy.REPLACE);
  }

  private Gain ceiling() {
    // Otherwise the queue would only move to the locks inside it, such as a stream's.
    Fix withInnerLocks = new Fix(role.index(), 0, 0, Fix.Style.UNSHARES);
    return Gain.over(runs, run -> run.gain(List.of(withInnerLocks))).atLeast(gain());
  }

  private Finding.InRun inRun(Run run) {
    RoleView own = role.in(run.totals);
    Gain gain = run.gain(List.of(fixIn(run)));
    return new Finding.InRun(
        run.label,
        own.pairs.asPairs(),
        own.waiting.asWaiting().nanos(),
        gain.speedup(),
        gain.throughput());
  }

  private List<Finding.CoreGain> gainByCores() {
    if (chosen.remedy() == Remedy.NONE) {
      return List.of();
    }
    int had = runs.stream().mapToInt(run -> run.forecast.cores()).max().orElse(0);
    Set<Integer> counts = new TreeSet<>(List.of(Math.max(1, had)));
    for (int cores = 1;
        cores <= MAX_CORES && cores < 2 * Math.max(role.threads(), 2 * had);
        cores *= 2) {
      counts.add(cores);
    }
    List<Finding.CoreGain> gains = new ArrayList<>();
    for (int cores : counts) {
      Gain gain = Gain.over(runs, run -> run.gain(List.of(fixIn(run)), cores));
      gains.add(
          new Finding.CoreGain(cores, gain.speedup(), gain.throughput(), had > 0 && cores > had));
    }
    return gains;
  }

  private Gain gain(Candidate candidate) {
    return Gain.over(runs, run -> run.gain(List.of(fix(candidate, run))));
  }

  private Fix fix(Candidate candidate, Run run) {
    Candidate own =
        ownCandidates.getOrDefault(run, List.of()).stream()
            .filter(other -> other.remedy() == candidate.remedy())
            .findFirst()
            .orElse(candidate);
    Fix.Style style =
        own.dropsConflicts()
            ? Fix.Style.UNSHARES
            : own.dropsLock() ? Fix.Style.SEPARATES : Fix.Style.SHORTENS;
    return new Fix(role.index(), Math.max(0, own.exclusiveShare()), own.replacementNanos(), style);
  }
}
