package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.HandOver;
import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command, which takes each subject through each {@link Stage} and prints the tables. */
@Command(
    name = "accuracy",
    description = "Predicted beside measured gains, and what PerfPlay and its peers cost.")
public final class AccuracyBenchmark implements Callable<Integer> {
  private static final int MOST_TRIES = 3;

  @Option(
      names = "--case",
      split = ",",
      description = "Only these cases, or \"corpus\" or \"own\" for all of one sort.")
  List<String> cases = new ArrayList<>();

  @Option(names = "--stage", split = ",", description = "Only these: ${COMPLETION-CANDIDATES}.")
  List<Stage> stages = new ArrayList<>();

  @Option(names = "--runs", description = "Runs of each case (default: ${DEFAULT-VALUE}).")
  int runs = 3;

  @Option(names = "--resume", description = "Keep stored results, and measure what is missing.")
  boolean resume;

  @Option(names = "--seconds", description = "Start nothing new after this long.")
  int seconds = Integer.MAX_VALUE;

  @Option(names = "--tables", description = "Measure nothing, and print the stored results.")
  boolean tablesOnly;

  @Option(names = "--docs", description = "Also write the tables into docs/accuracy.md.")
  boolean docs;

  @Override
  public Integer call() throws IOException {
    List<Subject> subjects = subjects();
    Results results = new Results(runs);
    if (!tablesOnly && !measure(subjects, results)) {
      System.err.println("Out of time; go on with --resume.");
      return 0;
    }
    String tables = new Tables(results, subjects).render();
    System.out.print(tables);
    if (docs) {
      MarkdownTable.replace(Workspace.root().resolve("docs/accuracy.md"), "accuracy", tables);
    }
    return 0;
  }

  /** Whether it got through everything in time. */
  private boolean measure(List<Subject> subjects, Results results) throws IOException {
    long start = System.nanoTime();
    for (int run = 1; run <= runs; run++) {
      for (Subject subject : subjects) {
        for (List<Stage> group : Stage.groups()) {
          List<Stage> due = due(group, results, subject, run);
          if (!due.isEmpty() && (System.nanoTime() - start) / 1_000_000_000 >= seconds) {
            return false;
          }
          take(due, results, subject, run);
        }
      }
    }
    return true;
  }

  private List<Stage> due(List<Stage> group, Results results, Subject subject, int run)
      throws IOException {
    List<Stage> due = new ArrayList<>();
    for (Stage stage : group) {
      if ((stages.isEmpty() || stages.contains(stage))
          && !(resume && results.has(subject, run, stage))) {
        due.add(stage);
      }
    }
    return due;
  }

  /** Starts the group again, at the new distance, if the cores moved for good on its way. */
  private static void take(List<Stage> group, Results results, Subject subject, int run)
      throws IOException {
    for (int tries = 1; tries <= MOST_TRIES; tries++) {
      UsualMachine machine = new UsualMachine(HandOver::nanos);
      Measurements measurements = new Measurements(results, subject, run, machine);
      for (Stage stage : group) {
        if (machine.moved() && tries < MOST_TRIES) {
          break;
        }
        Map<String, Object> values = new TreeMap<>(measurements.take(stage));
        if (!values.isEmpty()) {
          values.putAll(machine.state());
          results.save(subject, run, stage, values);
          System.err.printf("%s %d %s %s%n", stage.label(), run, subject.name(), values);
        }
      }
      if (!machine.moved()) {
        return;
      }
    }
  }

  private List<Subject> subjects() throws IOException {
    List<Subject> all = Subject.all();
    for (String name : cases) {
      if (all.stream().noneMatch(subject -> isCalled(subject, name))) {
        List<String> names = all.stream().map(Subject::name).toList();
        throw new IOException("no case " + name + "; there are " + String.join(", ", names));
      }
    }
    return all.stream()
        .filter(subject -> cases.isEmpty() || cases.stream().anyMatch(n -> isCalled(subject, n)))
        .toList();
  }

  private static boolean isCalled(Subject subject, String name) {
    return name.equals(subject.name())
        || name.equals(subject instanceof Subject.Real ? "corpus" : "own");
  }
}
