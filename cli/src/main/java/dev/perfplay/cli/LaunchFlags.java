package dev.perfplay.cli;

import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.cli.launch.RecordingOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The program that run and record start, and what they record of it. */
final class LaunchFlags {
  @Mixin private RecordingFlags recording = new RecordingFlags();

  @Option(names = "--jvm-only", description = "Record JVMs, and leave native processes alone.")
  private boolean jvmOnly;

  @Parameters(
      arity = "1..*",
      paramLabel = "COMMAND",
      description =
          "The program and its arguments: java, a script, a build tool or a native binary.")
  private List<String> command = new ArrayList<>();

  OutputPlan plan() {
    return new OutputPlan(Program.filesIn(command));
  }

  Program program() throws IOException {
    return Program.of(command);
  }

  RecordingOptions options() throws IOException {
    return recording.forLaunch(jvmOnly);
  }
}
