package dev.perfplay.analysis.predict;

/**
 * The gain from some fixes.
 *
 * @param speedup of the whole run
 * @param throughput of the contending threads, over the span in which they contend
 */
public record Prediction(Estimate speedup, Estimate throughput) {
  /** The gain from changing nothing. */
  public static final Prediction NONE = new Prediction(Estimate.ONE, Estimate.ONE);
}
