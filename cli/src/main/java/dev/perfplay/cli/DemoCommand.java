package dev.perfplay.cli;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.launch.Home;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.cli.launch.RecordingOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "demo",
    description = "Record and explain a bundled program.",
    footer = "  perfplay demo --html demo.html")
final class DemoCommand implements Callable<Integer> {
  private static final String PROGRAM = "dev.perfplay.examples.E01ReadRead";

  @Mixin private TraceFlag kept = new TraceFlag();
  @Mixin private ReportFlags reports = new ReportFlags();

  @Override
  public Integer call() throws IOException {
    Path output = kept.file();
    Path examples = Home.examplesJar();
    reports.addSources(examples);
    OutputPlan plan = reports.addTo(new OutputPlan(List.of(examples)).trace(output));
    Program program =
        Program.of(List.of(Home.java().toString(), "-cp", examples.toString(), PROGRAM));
    Messages.say("recording " + PROGRAM + ", whose threads only read under one lock");
    try (Recording recording = new Recording(output)) {
      recording.run(program, RecordingOptions.DEFAULT, plan.takesStandardOutput());
      int gate = reports.writeAll(recording.analyse(AnalysisOptions.DEFAULT), plan);
      Messages.say("for your own program: perfplay run -- java -jar app.jar");
      return recording.status() != 0 ? recording.status() : gate;
    }
  }
}
