package dev.perfplay.analysis;

import dev.perfplay.trace.Site;
import java.util.List;

/**
 * One lock as a person would fix it: all lock objects that play the same role in the code.
 *
 * @param rank counts from 1
 * @param lock the class or symbol of the lock objects; may be empty
 * @param sites where it is taken, those behind the most waiting first
 * @param kind the kind behind most of the waiting
 * @param threads how many threads took it
 * @param waitShare its waiting over the time of all threads
 * @param waits how long each wait was
 * @param holds how long each section was
 * @param advice the recommended remedy, with its gain
 * @param alternatives the other remedies with evidence
 * @param ceiling the speed-up if the lock went altogether
 * @param conflicts the fields or symbols that truly conflict
 * @param writers every site seen to write in its sections, however rarely
 * @param blame who waited for whom, longest first
 * @param gainByCores the gain of the advice against the number of cores
 * @param runs its gain in each trace, in the order of {@link Report#runs}
 * @param minor whether its waiting is negligible, so that one line, or a count, is enough
 * @param throughputCeiling as {@code ceiling}, for the contending threads
 */
public record Finding(
    int rank,
    String lock,
    long lockObjects,
    List<LockSite> sites,
    PairKind kind,
    PairCounts pairs,
    int threads,
    Waiting waiting,
    double waitShare,
    Histogram waits,
    Histogram holds,
    Advice advice,
    List<Advice> alternatives,
    Estimate ceiling,
    List<Conflict> conflicts,
    List<Writer> writers,
    Coverage coverage,
    List<Blame> blame,
    List<CoreGain> gainByCores,
    List<Polling> polling,
    List<StretchedTimeout> stretchedTimeouts,
    List<InRun> runs,
    boolean minor,
    Estimate throughputCeiling) {

  /** A finding whose ceiling is the same in throughput as for the whole run. */
  public Finding(
      int rank,
      String lock,
      long lockObjects,
      List<LockSite> sites,
      PairKind kind,
      PairCounts pairs,
      int threads,
      Waiting waiting,
      double waitShare,
      Histogram waits,
      Histogram holds,
      Advice advice,
      List<Advice> alternatives,
      Estimate ceiling,
      List<Conflict> conflicts,
      List<Writer> writers,
      Coverage coverage,
      List<Blame> blame,
      List<CoreGain> gainByCores,
      List<Polling> polling,
      List<StretchedTimeout> stretchedTimeouts,
      List<InRun> runs,
      boolean minor) {
    this(
        rank,
        lock,
        lockObjects,
        sites,
        kind,
        pairs,
        threads,
        waiting,
        waitShare,
        waits,
        holds,
        advice,
        alternatives,
        ceiling,
        conflicts,
        writers,
        coverage,
        blame,
        gainByCores,
        polling,
        stretchedTimeouts,
        runs,
        minor,
        ceiling);
  }

  /** A field or symbol that conflicts. It is scratch if no value passes through it. */
  public record Conflict(String name, boolean scratch, List<Site> writers) {}

  /** The instruction at the site wrote the field, in so many of the sections seen. */
  public record Writer(Site site, String field, long sections) {}

  /** The time that one stack waited while another held the lock. Frames are innermost first. */
  public record Blame(List<Site> holder, List<Site> waiter, Waiting waiting) {}

  /** The gain on so many cores, which is extrapolated if the run had fewer. */
  public record CoreGain(int cores, Estimate speedup, Estimate throughput, boolean extrapolated) {}

  /** A thread takes the lock again and again to see whether the fields have changed. */
  public record Polling(Site site, List<String> fields, long sections, long wastedCpuNanos) {}

  /** Timed waits that came back late, because the lock was held when their time ran out. */
  public record StretchedTimeout(Site site, long waits, long timeoutNanos, long worstNanos) {}

  /** The finding in one of the traces. */
  public record InRun(
      String label, PairCounts pairs, long waitNanos, Estimate speedup, Estimate throughput) {}

  public Remedy remedy() {
    return advice.remedy();
  }

  public Estimate speedup() {
    return advice.speedup();
  }

  public Estimate throughput() {
    return advice.throughput();
  }

  public long waitNanos() {
    return waiting.nanos();
  }
}
