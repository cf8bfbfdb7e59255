package dev.perfplay.cli;

import dev.perfplay.cli.io.OutputPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    customSynopsis = "perfplay run [OPTIONS] -- COMMAND...",
    description = {
      "Record a JVM or native command, then report.",
      "Child processes are followed, and each with contention gets a report. The one with most to"
          + " gain gets the files as named, and the others get them with their process id added."
    },
    footer = "  perfplay run --html report.html -- java -jar app.jar")
final class RunCommand implements Callable<Integer> {
  @Mixin private TraceFlag kept = new TraceFlag();
  @Mixin private ReportFlags reports = new ReportFlags();
  @Mixin private AnalysisFlags analysis = new AnalysisFlags();
  @Mixin private LaunchFlags launch = new LaunchFlags();

  @Override
  public Integer call() throws IOException {
    Path output = kept.file();
    OutputPlan plan = reports.addTo(launch.plan().trace(output));
    try (Recording recording = new Recording(output)) {
      recording.run(launch.program(), launch.options(), plan.takesStandardOutput());
      int gate = reports.writeAll(recording.analyse(analysis.options()), plan);
      return recording.status() != 0 ? recording.status() : gate;
    }
  }
}
