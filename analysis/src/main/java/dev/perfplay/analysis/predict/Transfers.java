package dev.perfplay.analysis.predict;

/** Gauges how far apart the cores lay, by the time to take a free lock that another thread had. */
final class Transfers {
  private static final int STEP_NANOS = 5;
  private static final int STEPS = 400;
  private static final int FEWEST = 30;

  private final long[] counts = new long[STEPS];
  private long total;

  void add(long acquireNanos) {
    counts[(int) Math.min(STEPS - 1, acquireNanos / STEP_NANOS)]++;
    total++;
  }

  /** The median without the probes, or 0 if too few were seen. */
  double nanos(double probeNanos) {
    if (total < FEWEST) {
      return 0;
    }
    int step = 0;
    for (long below = counts[0]; 2 * below < total; below += counts[step]) {
      step++;
    }
    return Sums.clamp(step * STEP_NANOS - probeNanos / 2, 0, Costs.FAR_HAND_OVER_LIMIT);
  }
}
