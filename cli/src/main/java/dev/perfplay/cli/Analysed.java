package dev.perfplay.cli;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Report;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.report.Timelines;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A report, with the traces and options that it came from. */
record Analysed(List<Trace> traces, AnalysisOptions options, Report report) {
  static final Comparator<Analysed> MOST_TO_GAIN_FIRST =
      Comparator.comparing(Analysed::hasContention)
          .thenComparingDouble(Analysed::savedNanos)
          .thenComparingLong(Analysed::waitNanos)
          .thenComparingLong(analysed -> analysed.report().run().sections())
          .reversed();

  static Analysed of(List<Path> files, AnalysisOptions options) throws IOException {
    List<Trace> traces = new ArrayList<>();
    for (Path file : files) {
      traces.add(Traces.open(file));
    }
    try (Progress progress = new Progress("analysing")) {
      List<Trace> watched = traces.stream().map(progress::watch).toList();
      return new Analysed(traces, options, Analysis.analyze(watched, options));
    }
  }

  /** The timelines of the first trace. */
  Timelines timelines(Progress progress) {
    return rank -> Analysis.timeline(progress.watch(traces.get(0)), options, report, rank);
  }

  /** The most that fixing locks would gain, whether one of them or all. */
  double bestSpeedup() {
    return report.findings().stream()
        .mapToDouble(finding -> finding.speedup().value())
        .reduce(report.prediction().value(), Math::max);
  }

  /** Whether anything in the report is worth a reader's time. */
  boolean hasContention() {
    return report.findings().stream().anyMatch(finding -> !finding.minor())
        || !report.deadlocks().isEmpty();
  }

  private double savedNanos() {
    return report.run().wallNanos() * (1 - 1 / Math.max(1, report.prediction().value()));
  }

  private long waitNanos() {
    return report.findings().stream().mapToLong(Finding::waitNanos).sum();
  }
}
