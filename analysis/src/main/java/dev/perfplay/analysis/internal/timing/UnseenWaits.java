package dev.perfplay.analysis.internal.timing;

import dev.perfplay.trace.Event;

/** Estimates the short waits of one sort that thinned windows left out, from the others'. */
public final class UnseenWaits {
  /** A thinned window's clock is coarse, but every wait that seems this long has its event. */
  private static final long ALWAYS_KEPT = 100_000_000;

  /** Fewer may be chance, and each can stand for a hundred. */
  private static final int FEWEST_SAMPLED = 10;

  private final Thinning thinning;
  private final Durations sampled = new Durations();
  private Thinning.Sample sample;
  private double inSample;
  private double fromEarlierSamples;
  private long keptNanos;

  UnseenWaits(Thinning thinning) {
    this.thinning = thinning;
    this.sample = thinning.sample();
  }

  void add(Event wait, ThreadTimes thread) {
    if (wait.waited <= 0 || wait.waited >= ALWAYS_KEPT) {
      return;
    }
    if (thinning.isThinned()) {
      keptNanos += wait.waited;
    } else if (thinning.isSampling()) {
      if (sample != thinning.sample()) {
        fromEarlierSamples += inSample * sample.weight();
        inSample = 0;
        sample = thinning.sample();
      }
      // One that began before the sample seems too long by that clock. On average half lay inside.
      long length = Math.min(wait.waited, 2 * (wait.time - thinning.samplingSince()));
      sampled.add(length);
      inSample += (double) length * thinning.shareLivedBy(thread);
    }
  }

  double nanos() {
    double estimate = fromEarlierSamples + inSample * sample.weight();
    return sampled.count() < FEWEST_SAMPLED ? 0 : Math.max(0, estimate - (double) keptNanos);
  }

  /** Adds them with the lengths of the sampled ones, up to the given time in all. */
  public void addTo(Durations.Merger waits, double mostNanos) {
    double nanos = Math.min(nanos(), mostNanos);
    if (nanos > 0) {
      waits.add(sampled, nanos / (double) sampled.totalNanos());
    }
  }
}
