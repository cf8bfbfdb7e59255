package dev.perfplay.bench.pthread;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the paper's programs, and prints the paper's tables for them. */
@Command(
    name = "native-programs",
    description = "Records the paper's C and C++ programs, as Debian has them.")
public final class NativeProgramsBenchmark implements Callable<Integer> {
  static final String PAGE = "docs/native-benchmark.md";

  enum Part {
    COST,
    DRD,
    RECORD,
    ANALYSE,
    REPLAY,
    NONE
  }

  @Parameters(
      paramLabel = "PROGRAM",
      description = "Any of ${COMPLETION-CANDIDATES}; by default all.")
  List<Subject> subjects = List.of(Subject.values());

  @Option(
      names = "--parts",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES}. The others keep their last figures.")
  List<Part> parts = List.of(Part.values());

  @Option(names = "--rounds", description = "Runs of each sort; by default ${DEFAULT-VALUE}.")
  int rounds = 5;

  @Option(
      names = "--drd-seconds",
      description = "When to give up on DRD; by default ${DEFAULT-VALUE}.")
  int drdSeconds = 120;

  @Option(
      names = "--replay-millis",
      description = "The span replayed; by default ${DEFAULT-VALUE}.")
  int replayMillis = 200;

  @Option(names = "--docs", description = "Also write the tables into " + PAGE + ".")
  boolean docs;

  @Override
  public Integer call() throws IOException, InterruptedException {
    for (Subject subject : subjects) {
      Study study = new Study(subject);
      for (Part part : parts) {
        switch (part) {
          case COST -> study.measureCost(rounds);
          case DRD -> study.measureDrd(Duration.ofSeconds(drdSeconds));
          case RECORD -> study.recordTraces();
          case ANALYSE -> study.analyse();
          case REPLAY -> study.replay(Duration.ofMillis(replayMillis), rounds);
          case NONE -> {}
        }
      }
    }
    System.out.println(Workspace.machine());
    for (Map.Entry<String, List<String>> columns : Study.TABLES.entrySet()) {
      String table = Figures.table(columns.getValue()).toString();
      System.out.print("\n" + table);
      if (docs) {
        MarkdownTable.replace(Workspace.root().resolve(PAGE), columns.getKey(), table);
      }
    }
    return 0;
  }
}
