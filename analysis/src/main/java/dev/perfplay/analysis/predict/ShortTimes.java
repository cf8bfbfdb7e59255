package dev.perfplay.analysis.predict;

/** A histogram of times up to 2 µs. Longer ones count as that. */
final class ShortTimes {
  private static final int STEP_NANOS = 5;
  private static final int STEPS = 400;

  private final long[] counts = new long[STEPS];
  private long total;

  void add(long nanos) {
    counts[(int) Math.min(STEPS - 1, nanos / STEP_NANOS)]++;
    total++;
  }

  long count() {
    return total;
  }

  /** The least time that this share of them does not exceed. */
  long quantile(double share) {
    int step = 0;
    for (long below = counts[0]; below < share * (double) total; below += counts[step]) {
      step++;
    }
    return (long) step * STEP_NANOS;
  }
}
