package dev.perfplay.cli;

import dev.perfplay.cli.io.OutputPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "record",
    customSynopsis = "perfplay record -o TRACE [OPTIONS] -- COMMAND...",
    description = {
      "Record a JVM or native command, for `analyze` to report on later.",
      "Of several processes, the one with most to gain gets TRACE, and the others get it with their"
          + " process id added."
    },
    footer = "  perfplay record -o app.pptrace --delay 5s --duration 30s -- ./start.sh")
final class RecordCommand implements Callable<Integer> {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "TRACE",
      description = "Write the trace to this file.")
  private Path output;

  @Mixin private LaunchFlags launch = new LaunchFlags();

  @Override
  public Integer call() throws IOException {
    OutputPlan plan = launch.plan().trace(output);
    try (Recording recording = new Recording(output)) {
      recording.run(launch.program(), launch.options(), plan.takesStandardOutput());
      recording.save();
      return recording.status();
    }
  }
}
