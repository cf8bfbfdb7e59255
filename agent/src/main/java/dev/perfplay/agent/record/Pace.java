package dev.perfplay.agent.record;

import java.util.Arrays;

/** How many sections one thread has lately begun at each site, for the CPU time that it used. */
final class Pace {
  /** The weight that the windows so far keep against a new one. */
  private static final float KEPT = 0.6f;

  private float[] sections = {};
  private float cpu;

  /** Begins to take in a counting window, whose sections follow through {@link #add}. */
  void nextWindow(long cpuNanos) {
    cpu = cpu * KEPT + cpuNanos;
    for (int counter = 0; counter < sections.length; counter++) {
      sections[counter] *= KEPT;
    }
  }

  void add(int counter, int count) {
    if (counter >= sections.length) {
      sections = Arrays.copyOf(sections, counter + 1);
    }
    sections[counter] += count;
  }

  long estimate(int counter, long cpuNanos) {
    return counter < sections.length && cpu > 0
        ? Math.round((double) sections[counter] * cpuNanos / cpu)
        : 0;
  }
}
