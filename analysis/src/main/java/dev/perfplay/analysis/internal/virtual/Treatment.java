package dev.perfplay.analysis.internal.virtual;

/**
 * What a replay does with the sections of one site.
 *
 * @param conflictsOnly whether a section follows only those that it conflicts with, and not all
 * @param heldShare the share of the section for which it keeps others out
 */
public record Treatment(boolean conflictsOnly, double heldShare) {
  public static final Treatment UNCHANGED = new Treatment(false, 1);
  public static final Treatment ULCP_FREE = new Treatment(true, 1);
}
