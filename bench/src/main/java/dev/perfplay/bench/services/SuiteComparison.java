package dev.perfplay.bench.services;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Compares each test's outcome under the agents with its outcome alone. */
final class SuiteComparison {
  private static final int REPEATS = 3;

  private SuiteComparison() {}

  static void measure(Part part, Suite suite) throws IOException, InterruptedException {
    List<SuiteRun> runs = new ArrayList<>();
    for (SuiteRun.Agents agents : SuiteRun.Agents.values()) {
      runs.add(new SuiteRun(suite, agents, part.folder()));
    }
    List<Map<String, String>> outcomes = runAll(runs);
    List<List<?>> rows = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      Map<String, String> these = outcomes.get(i);
      Set<String> differing = differences(outcomes.get(0), these);
      differing.forEach(test -> System.err.println("differs: " + test));
      rows.add(
          List.of(
              i == 0 ? suite.title() : "",
              runs.get(i).agents.title,
              count(these, "SUCCESSFUL"),
              count(these, "FAILED"),
              count(these, "SKIPPED") + count(these, "ABORTED"),
              i == 0 ? "" : differing.size(),
              i == 0 ? "" : lasting(differing, runs.get(0), runs.get(i)).size()));
    }
    Table.SUITES.save(part, rows);
  }

  /** The tests that have another outcome in one of the two, or none. */
  private static Set<String> differences(Map<String, String> one, Map<String, String> other) {
    Set<String> tests = new TreeSet<>(one.keySet());
    tests.addAll(other.keySet());
    tests.removeIf(test -> Objects.equals(one.get(test), other.get(test)));
    return tests;
  }

  /** A flaky test agrees sooner or later, and one that the agents break does not. */
  private static Set<String> lasting(Set<String> differing, SuiteRun alone, SuiteRun recorded)
      throws IOException {
    Set<String> left = new TreeSet<>(differing);
    for (int repeat = 1; repeat <= REPEATS && !left.isEmpty(); repeat++) {
      List<String> tests = List.copyOf(left);
      Map<String, String> expected = alone.outcomes("repeat-" + repeat, tests);
      Map<String, String> found = recorded.outcomes("repeat-" + repeat, tests);
      left.removeIf(test -> found.containsKey(test) && found.get(test).equals(expected.get(test)));
    }
    return left;
  }

  private static List<Map<String, String>> runAll(List<SuiteRun> runs)
      throws IOException, InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(runs.size());
    try {
      List<Future<Map<String, String>>> started =
          runs.stream().map(run -> threads.submit(() -> run.outcomes("all", List.of()))).toList();
      List<Map<String, String>> outcomes = new ArrayList<>();
      for (Future<Map<String, String>> run : started) {
        outcomes.add(run.get());
      }
      return outcomes;
    } catch (ExecutionException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      threads.shutdownNow();
    }
  }

  private static int count(Map<String, String> outcomes, String outcome) {
    return Collections.frequency(outcomes.values(), outcome);
  }
}
