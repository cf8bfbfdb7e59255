package dev.perfplay.replay;

import java.util.List;

/**
 * Some replays of one trace.
 *
 * @param runsNanos the length of each
 * @param checkedReads how many reads each compared with the recording
 * @param differingReads how many of them saw another value, over all runs. It is 0 unless the
 *     schedule is free to reorder conflicting sections.
 */
public record ReplayResult(List<Long> runsNanos, long checkedReads, long differingReads) {
  public long medianNanos() {
    long[] sorted = runsNanos.stream().mapToLong(Long::longValue).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The longest run less the shortest, as a share of the median. */
  public double spread() {
    var runs = runsNanos.stream().mapToLong(Long::longValue).summaryStatistics();
    return (double) (runs.getMax() - runs.getMin()) / Math.max(1, medianNanos());
  }
}
