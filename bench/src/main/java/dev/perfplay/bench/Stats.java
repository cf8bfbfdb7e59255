package dev.perfplay.bench;

import java.util.Arrays;
import java.util.Collection;

/** Medians and other quantiles. Those of no values are NaN. */
public final class Stats {
  private Stats() {}

  public static double median(double... values) {
    return quantile(0.5, values);
  }

  public static double median(Collection<Double> values) {
    return median(values.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** The value below which {@code share} of the values lie, by linear interpolation. */
  public static double quantile(double share, double... values) {
    if (values.length == 0) {
      return Double.NaN;
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double place = share * (sorted.length - 1);
    double below = sorted[(int) Math.floor(place)];
    return below + (place - Math.floor(place)) * (sorted[(int) Math.ceil(place)] - below);
  }
}
