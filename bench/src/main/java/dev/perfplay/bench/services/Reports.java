package dev.perfplay.bench.services;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Report;
import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Workspace;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Makes reports, and words their parts for a table. */
final class Reports {
  private Reports() {}

  static Report of(Path trace) throws IOException {
    return Analysis.analyze(List.of(Traces.open(trace)), AnalysisOptions.DEFAULT);
  }

  /** Writes the report beside the trace, and gives the seconds that the command took. */
  static double write(Path trace) throws IOException {
    Processes.Result result =
        Processes.run(List.of(Workspace.perfplay(), "analyze", trace.toString()));
    Files.writeString(trace.resolveSibling("report.txt"), result.output());
    return result.seconds();
  }

  /** The class and method, without the package. */
  static String name(Site site) {
    return "`" + site.method().substring(site.method().lastIndexOf('.') + 1) + "`";
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
