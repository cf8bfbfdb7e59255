package dev.perfplay.analysis.internal.timing;

import dev.perfplay.trace.WindowKind;

/** Follows a run's windows, and says how much thinned time the others have to stand for. */
public final class Thinning {
  /** A sample that the end of the run cut shorter than this is too small to be scaled in full. */
  private static final long SHORTEST_SAMPLE = 10_000_000;

  /** The counting and timing windows between two thinned ones, which see every wait. */
  static final class Sample {
    private long nanos;
    private long thinnedNanos;

    /** Final once a later sample has begun, or the run has ended. */
    double weight() {
      return (double) thinnedNanos / (double) Math.max(SHORTEST_SAMPLE, nanos);
    }
  }

  private WindowKind kind = WindowKind.COMPLETE;
  private long kindSince;
  private long samplingSince;
  private long unclaimedNanos;
  private Sample sample = new Sample();

  public void begin(WindowKind next, long time) {
    boolean sampled = isSampling();
    if (sampled) {
      sample.nanos += time - kindSince;
    } else if (isThinned()) {
      unclaimedNanos += time - kindSince;
    }
    kind = next;
    kindSince = time;
    if (isSampling() && !sampled) {
      samplingSince = time;
      if (unclaimedNanos > 0) {
        sample = new Sample();
        claim();
      }
    }
  }

  /** A thinned window belongs to the sample after it, but the last has only the one before. */
  public void end(long time) {
    begin(WindowKind.COMPLETE, time);
    claim();
  }

  private void claim() {
    sample.thinnedNanos += unclaimedNanos;
    unclaimedNanos = 0;
  }

  boolean isThinned() {
    return kind == WindowKind.THINNED;
  }

  boolean isSampling() {
    return kind == WindowKind.COUNT || kind == WindowKind.TIMING;
  }

  Sample sample() {
    return sample;
  }

  long samplingSince() {
    return samplingSince;
  }

  /** How much of the time that the present sample stands for lay within the thread's life. */
  double shareLivedBy(ThreadTimes thread) {
    long lived = Math.max(0, samplingSince - thread.from);
    return lived >= sample.thinnedNanos ? 1 : (double) lived / (double) sample.thinnedNanos;
  }
}
