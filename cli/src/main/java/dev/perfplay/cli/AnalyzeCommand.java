package dev.perfplay.cli;

import dev.perfplay.cli.io.OutputPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "analyze",
    aliases = "analyse",
    description = "Report on one trace, or on several runs of one program.",
    footer = "  perfplay analyze app.pptrace --from 2s --cores 16 --html report.html")
final class AnalyzeCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "TRACE", description = "A binary or text trace.")
  private List<Path> traces = new ArrayList<>();

  @Mixin private ReportFlags reports = new ReportFlags();
  @Mixin private AnalysisFlags analysis = new AnalysisFlags();

  @Override
  public Integer call() throws IOException {
    OutputPlan plan = reports.addTo(new OutputPlan(traces));
    return reports.write(Analysed.of(traces, analysis.options()), plan);
  }
}
