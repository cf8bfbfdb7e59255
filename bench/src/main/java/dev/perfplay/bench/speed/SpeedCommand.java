package dev.perfplay.bench.speed;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Stats;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times the analysis. */
@Command(name = "speed", description = "Times the analysis of large traces.")
public final class SpeedCommand implements Callable<Integer> {
  private static final long MILLION = 1_000_000;

  /** The first is the base that the next three multiply by ten, each in one way. */
  private static final List<SyntheticTrace> GROWTH =
      List.of(
          new SyntheticTrace(5 * MILLION, 100, 10_000),
          new SyntheticTrace(50 * MILLION, 100, 10_000),
          new SyntheticTrace(5 * MILLION, 1000, 10_000),
          new SyntheticTrace(5 * MILLION, 100, 100_000));

  private static final SyntheticTrace HUGE = new SyntheticTrace(100 * MILLION, 1000, 1_000_000);

  /** What can be measured. */
  enum Part {
    JMH,
    GROWTH,
    HUGE,
    MINUTE
  }

  @Parameters(paramLabel = "PART", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  List<Part> parts = List.of(Part.values());

  @Option(names = "--rounds", description = "Runs of each command. Default: ${DEFAULT-VALUE}.")
  int rounds = 3;

  @Override
  public Integer call() throws IOException, RunnerException {
    System.out.println(Workspace.machine() + "\n");
    for (Part part : parts) {
      System.out.println(
          switch (part) {
            case JMH -> inWarmJvm();
            case GROWTH -> wholeCommand(GROWTH);
            case HUGE -> wholeCommand(List.of(HUGE));
            case MINUTE -> afterOneMinute();
          });
    }
    return 0;
  }

  private static MarkdownTable inWarmJvm() throws RunnerException {
    MarkdownTable table = new MarkdownTable("job", "million events a second", "slowest", "fastest");
    OptionsBuilder options = new OptionsBuilder();
    options.include(AnalysisBenchmark.class.getName()).verbosity(VerboseMode.SILENT);
    for (RunResult result : new Runner(options.shouldFailOnError(true).build()).run()) {
      var rates = result.getPrimaryResult().getStatistics();
      table.row(
          result.getPrimaryResult().getLabel(), rates.getMean(), rates.getMin(), rates.getMax());
    }
    return table;
  }

  private MarkdownTable wholeCommand(List<SyntheticTrace> shapes) throws IOException {
    List<Path> files = new ArrayList<>();
    for (SyntheticTrace shape : shapes) {
      files.add(shape.file());
    }
    double[] seconds = medianSeconds(files);
    MarkdownTable table =
        new MarkdownTable(
            "million events",
            "threads",
            "locks",
            "seconds",
            "million events a second",
            "times the first");
    for (int i = 0; i < seconds.length; i++) {
      SyntheticTrace shape = shapes.get(i);
      long millions = shape.events() / MILLION;
      table.row(
          millions,
          shape.threads(),
          shape.locks(),
          seconds[i],
          (double) millions / seconds[i],
          seconds[i] / seconds[0]);
    }
    return table;
  }

  private MarkdownTable afterOneMinute() throws IOException {
    Path file = Workspace.folder("speed").resolve("minute.trace");
    if (!Files.exists(file)) {
      String classes = Workspace.root().resolve("bench/target/classes").toString();
      Processes.run(
          List.of(
              Workspace.perfplay(),
              "record",
              "-o",
              file.toString(),
              "--",
              Workspace.java(),
              "-cp",
              classes,
              BusyService.class.getName(),
              "60"));
    }
    return new MarkdownTable("recording", "MB", "seconds to report")
        .row(
            "one minute, four busy threads",
            (double) Files.size(file) / MILLION,
            medianSeconds(List.of(file))[0]);
  }

  /** Runs {@code perfplay analyze} in a 1 GB heap on each file in turn, round after round. */
  private double[] medianSeconds(List<Path> files) throws IOException {
    double[][] seconds = new double[files.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < files.size(); i++) {
        ProcessBuilder command =
            new ProcessBuilder(Workspace.perfplay(), "analyze", files.get(i).toString());
        command.environment().put("PERFPLAY_OPTS", "-Xmx1g");
        seconds[i][round] = Processes.run(command, Duration.ofMinutes(10)).seconds();
      }
    }
    return Arrays.stream(seconds).mapToDouble(Stats::median).toArray();
  }
}
