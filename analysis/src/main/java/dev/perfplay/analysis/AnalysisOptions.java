package dev.perfplay.analysis;

import org.jspecify.annotations.Nullable;

/**
 * What to analyse.
 *
 * @param cores the cores to predict for, or 0 for those that the run had
 * @param from where the span begins, or null for the start of the trace
 * @param to where it ends, or null for the end of the trace
 */
public record AnalysisOptions(int cores, @Nullable Bound from, @Nullable Bound to) {
  public static final AnalysisOptions DEFAULT = new AnalysisOptions(0, null, null);

  /** One end of the span to analyse. */
  public sealed interface Bound {}

  /** A time from the start of the trace. */
  public record AtTime(long nanos) implements Bound {}

  /** The first mark of this name; as the end of a span, the first one after its beginning. */
  public record AtMark(String name) implements Bound {}

  public AnalysisOptions withCores(int count) {
    return new AnalysisOptions(count, from, to);
  }

  public AnalysisOptions withSpan(@Nullable Bound start, @Nullable Bound end) {
    return new AnalysisOptions(cores, start, end);
  }
}
