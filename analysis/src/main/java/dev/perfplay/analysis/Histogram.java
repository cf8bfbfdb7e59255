package dev.perfplay.analysis;

import java.util.List;

/** A distribution of durations. Each bucket is twice as wide as the one before. */
public record Histogram(
    long count,
    long totalNanos,
    long p50Nanos,
    long p99Nanos,
    long maxNanos,
    List<Bucket> buckets) {
  public static final Histogram EMPTY = new Histogram(0, 0, 0, 0, 0, List.of());

  /** How many durations were at least {@code fromNanos} and less than {@code toNanos}. */
  public record Bucket(long fromNanos, long toNanos, long count) {}

  public long meanNanos() {
    return count == 0 ? 0 : totalNanos / count;
  }
}
