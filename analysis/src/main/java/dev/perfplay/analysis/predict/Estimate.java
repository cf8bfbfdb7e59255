package dev.perfplay.analysis.predict;

/** A ratio of old time to new time, and the range in which the truth should lie. */
public record Estimate(double value, double low, double high) {
  /** Certainly no change. */
  public static final Estimate ONE = new Estimate(1, 1, 1);
}
