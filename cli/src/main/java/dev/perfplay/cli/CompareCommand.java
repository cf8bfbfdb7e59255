package dev.perfplay.cli;

import dev.perfplay.analysis.compare.Comparison;
import dev.perfplay.analysis.compare.Snapshot;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.report.ComparisonReport;
import dev.perfplay.report.JsonReport;
import dev.perfplay.report.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description = {
      "Say what a change did to the locks and to the speed.",
      "Here --fail-above counts only the findings that are new or worse."
    },
    footer = "  perfplay compare main.json branch.pptrace --fail-above 1.10 --markdown summary.md")
final class CompareCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "BEFORE", description = "A trace, or a report as JSON.")
  private Path before;

  @Parameters(index = "1", paramLabel = "AFTER", description = "The same, after the change.")
  private Path after;

  @Mixin private SummaryFlags summaries = new SummaryFlags();
  @Mixin private Gate gate = new Gate();
  @Mixin private AnalysisFlags analysis = new AnalysisFlags();

  @Override
  public Integer call() throws IOException {
    OutputPlan plan = summaries.addTo(new OutputPlan(List.of(before, after)));
    Comparison comparison = Comparison.of(snapshot(before), snapshot(after));
    if (summaries.json != null) {
      Output.write(summaries.json, out -> ComparisonReport.json(comparison, out));
    }
    if (summaries.markdown != null) {
      Output.write(summaries.markdown, ComparisonReport.markdown(comparison));
    }
    if (!plan.takesStandardOutput()) {
      Output.print(ComparisonReport.terminal(comparison, Terminal.detect()));
    }
    return gate.status(comparison.worstSpeedup());
  }

  private Snapshot snapshot(Path file) throws IOException {
    if (Files.isRegularFile(file) && JsonReport.isJson(file)) {
      return JsonReport.readSnapshot(file);
    }
    return Snapshot.of(Analysed.of(List.of(file), analysis.options()).report());
  }
}
