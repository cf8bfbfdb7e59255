package dev.perfplay.agent.record;

import java.util.Arrays;

/**
 * How many sections one thread has lately begun at each site, for the CPU time that it used and the
 * bytes that it allocated. Bytes are the better measure where they keep step with the sections:
 * they show a rest's own pace, and CPU time can only repeat that of the counting windows.
 */
final class Pace {
  /** The weight that the windows so far keep against a new one. */
  private static final float KEPT = 0.6f;

  /** The most by which a window's bytes for each section may differ from those before. */
  private static final double IN_STEP_WITHIN = 0.05;

  private static final int WINDOWS_IN_STEP = 3;

  /** Less could be the recorder's own, or that of a rare path. */
  private static final long FEWEST_BYTES = 100_000;

  /** Contention changes a pace by no more. Beyond it, the thread has turned to other work. */
  private static final double LARGEST_CHANGE = 4;

  private float[] sections = {};
  private float cpu;
  private float allSections;

  // Of the latest windows whose bytes kept step with their sections.
  private int windowsInStep;
  private double bytesInStep;
  private double sectionsInStep;

  /** Begins to take in a counting window, whose sections follow through {@link #add}. */
  void nextWindow(long cpuNanos) {
    cpu = cpu * KEPT + cpuNanos;
    allSections *= KEPT;
    for (int counter = 0; counter < sections.length; counter++) {
      sections[counter] *= KEPT;
    }
  }

  void add(int counter, int count) {
    if (counter >= sections.length) {
      sections = Arrays.copyOf(sections, counter + 1);
    }
    sections[counter] += count;
    allSections += count;
  }

  /** Ends that window, with its sections at all sites. */
  void allocated(long bytes, long inSections) {
    double expected = windowsInStep == 0 ? 0 : inSections * bytesInStep / sectionsInStep;
    boolean inStep = Math.abs(bytes - expected) < IN_STEP_WITHIN * expected;
    windowsInStep = bytes < FEWEST_BYTES || inSections == 0 ? 0 : inStep ? windowsInStep + 1 : 1;
    bytesInStep = (inStep ? bytesInStep * KEPT : 0) + bytes;
    sectionsInStep = (inStep ? sectionsInStep * KEPT : 0) + inSections;
  }

  boolean allocatesInStep() {
    return windowsInStep >= WINDOWS_IN_STEP;
  }

  /** Whether the bytes of a rest tell its sections. */
  boolean goesByBytes(long cpuNanos, long bytes) {
    if (!allocatesInStep()) {
      return false;
    }
    double change = byBytes(bytes) / byCpu(cpuNanos);
    return change < LARGEST_CHANGE && change > 1 / LARGEST_CHANGE;
  }

  long estimate(int counter, long cpuNanos, long bytes) {
    if (counter >= sections.length || cpu == 0) {
      return 0;
    }
    return Math.round(
        sections[counter] * (goesByBytes(cpuNanos, bytes) ? byBytes(bytes) : byCpu(cpuNanos)));
  }

  private double byCpu(long cpuNanos) {
    return (double) cpuNanos / cpu;
  }

  private double byBytes(long bytes) {
    return bytes * sectionsInStep / bytesInStep / allSections;
  }
}
