package dev.perfplay.cli;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.AnalysisOptions.Bound;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what to analyse. */
final class AnalysisFlags {
  @Option(
      names = "--cores",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Predict for N cores instead of those that the run had.")
  private int cores;

  @Option(
      names = "--from",
      paramLabel = "T",
      converter = Units.TimeOrMark.class,
      description = "Analyse from this time, such as 1.5s, or from the mark of this name.")
  private @Nullable Bound from;

  @Option(
      names = "--to",
      paramLabel = "T",
      converter = Units.TimeOrMark.class,
      description = "Analyse up to this time or mark. A bare number counts nanoseconds.")
  private @Nullable Bound to;

  AnalysisOptions options() {
    return new AnalysisOptions(cores, from, to);
  }
}
