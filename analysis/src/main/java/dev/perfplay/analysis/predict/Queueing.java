package dev.perfplay.analysis.predict;

import java.util.List;

/**
 * The machine-repairman model in Schweitzer's approximation: a fixed number of threads go round a
 * cycle, and queue at each lock in it. The number may be fractional.
 */
final class Queueing {
  private static final int STEPS = 22;

  /**
   * A lock in the cycle.
   *
   * @param chance that two threads there exclude each other: 1/n acts as n separate locks
   */
  record Station(double service, double chance) {}

  private Queueing() {}

  /** The service time that makes {@code threads} wait {@code wait} in a cycle of {@code cycle}. */
  static double service(double threads, double wait, double cycle) {
    return (Math.sqrt(wait * wait + 4 * wait * cycle / (threads - 1)) - wait) / 2;
  }

  /** The length of a cycle that takes {@code unhindered} without its waits. */
  static double cycle(double threads, double unhindered, List<Station> stations) {
    if (threads <= 1) {
      return unhindered;
    }
    double low = unhindered;
    double high = unhindered;
    for (Station station : stations) {
      low = Math.max(low, (threads - 1) * station.chance * station.service);
      high += (threads + 1) * Math.sqrt(station.chance) * station.service;
    }
    for (int step = 0; step < STEPS && high > low; step++) {
      double cycle = (low + high) / 2;
      double waits = 0;
      for (Station station : stations) {
        double others = (threads - 1) * station.chance * station.service;
        waits += others * station.service / (cycle - others);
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
