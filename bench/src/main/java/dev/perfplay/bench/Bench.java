package dev.perfplay.bench;

import dev.perfplay.bench.accuracy.AccuracyBenchmark;
import dev.perfplay.bench.paper.PaperCommand;
import dev.perfplay.bench.pthread.NativeExamplesBenchmark;
import dev.perfplay.bench.pthread.NativeProgramsBenchmark;
import dev.perfplay.bench.services.ServicesBenchmark;
import dev.perfplay.bench.speed.SpeedCommand;
import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The list of benchmarks. Each is a picocli command in a package of its own. */
@Command(
    name = "bench/run",
    description = "Runs one of PerfPlay's benchmarks.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      AccuracyBenchmark.class,
      ClassPathCommand.class,
      NativeExamplesBenchmark.class,
      NativeProgramsBenchmark.class,
      SpeedCommand.class,
      PaperCommand.class,
      ServicesBenchmark.class,
    })
public final class Bench {
  private Bench() {}

  public static void main(String[] args) {
    CommandLine commandLine = new CommandLine(new Bench());
    commandLine.setCaseInsensitiveEnumValuesAllowed(true);
    commandLine.setExecutionExceptionHandler(
        (failure, command, parsed) -> {
          if (failure instanceof IOException) {
            command.getErr().println("bench: " + failure.getMessage());
            return 2;
          }
          throw failure;
        });
    System.exit(commandLine.execute(args));
  }
}
