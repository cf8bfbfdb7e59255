package dev.perfplay.analysis.predict;

/**
 * The machine-repairman model in Schweitzer's approximation: a fixed number of threads go round a
 * cycle, and queue at each lock in it. The number may be fractional.
 */
final class Queueing {
  private static final int STEPS = 22;

  private Queueing() {}

  /** The service time that makes {@code threads} wait {@code wait} in a cycle of {@code cycle}. */
  static double service(double threads, double wait, double cycle) {
    return (Math.sqrt(wait * wait + 4 * wait * cycle / (threads - 1)) - wait) / 2;
  }

  /** The length of a cycle that takes {@code unhindered} without its waits. */
  static double cycle(double threads, double unhindered, double[] services) {
    double others = threads - 1;
    if (others <= 0) {
      return unhindered;
    }
    double low = unhindered;
    double high = unhindered;
    for (double service : services) {
      low = Math.max(low, others * service);
      high += (threads + 1) * service;
    }
    for (int step = 0; step < STEPS && high > low; step++) {
      double cycle = (low + high) / 2;
      double waits = 0;
      for (double service : services) {
        waits += others * service * service / (cycle - others * service);
      }
      if (unhindered + waits > cycle) {
        low = cycle;
      } else {
        high = cycle;
      }
    }
    return high;
  }
}
