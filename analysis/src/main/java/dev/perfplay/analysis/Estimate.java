package dev.perfplay.analysis;

/** A predicted ratio, with the range that says how sure it is. 1 means no change. */
public record Estimate(double value, double low, double high) {
  public static final Estimate NO_GAIN = new Estimate(1, 1, 1);
}
