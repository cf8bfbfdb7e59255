package dev.perfplay.analysis.internal.timing;

import dev.perfplay.analysis.Histogram;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.HistogramIterationValue;
import org.jspecify.annotations.Nullable;

/** Collects durations. Their count, sum and maximum are exact, and their quantiles within 1%. */
public final class Durations {
  /** Most sites have few, and a histogram takes as much room as thousands. */
  private static final int FEW = 256;

  private final LongArrayList first = new LongArrayList();
  private org.HdrHistogram.@Nullable Histogram values;
  private long count;
  private long total;
  private long max;

  public void add(long nanos) {
    long duration = Math.max(0, nanos);
    if (count < FEW) {
      first.add(duration);
    } else {
      if (values == null) {
        values = new org.HdrHistogram.Histogram(2);
      }
      values.recordValue(duration);
    }
    count++;
    total += duration;
    max = Math.max(max, duration);
  }

  public long count() {
    return count;
  }

  public long totalNanos() {
    return total;
  }

  /** Merges collections, each scaled to its run, into one histogram. */
  public static final class Merger {
    private final TreeMap<Long, Double> weights = new TreeMap<>();
    private double count;
    private double total;
    private long max;

    public Merger add(Durations durations, double scale) {
      durations.first.forEach(nanos -> weights.merge(nanos, scale, Double::sum));
      if (durations.values != null) {
        for (HistogramIterationValue step : durations.values.recordedValues()) {
          long nanos = Math.min(step.getValueIteratedTo(), durations.max);
          weights.merge(nanos, (double) step.getCountAtValueIteratedTo() * scale, Double::sum);
        }
      }
      count += (double) durations.count * scale;
      total += (double) durations.total * scale;
      max = Math.max(max, durations.max);
      return this;
    }

    public Histogram histogram() {
      if (weights.isEmpty()) {
        return Histogram.EMPTY;
      }
      List<Histogram.Bucket> buckets = new ArrayList<>();
      for (long from = Long.highestOneBit(weights.firstKey()); from >= 0 && from <= max; ) {
        long to = from == 0 ? 1 : from * 2;
        Map<Long, Double> inside = to < 0 ? weights.tailMap(from) : weights.subMap(from, to);
        double weight = inside.values().stream().mapToDouble(Double::doubleValue).sum();
        buckets.add(new Histogram.Bucket(from, to < 0 ? Long.MAX_VALUE : to, Math.round(weight)));
        from = to;
      }
      return new Histogram(
          Math.round(count), Math.round(total), quantile(0.5), quantile(0.99), max, buckets);
    }

    private long quantile(double share) {
      double below = 0;
      for (Map.Entry<Long, Double> entry : weights.entrySet()) {
        below += entry.getValue();
        if (below >= share * count) {
          return entry.getKey();
        }
      }
      return max;
    }
  }
}
