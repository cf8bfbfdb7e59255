package dev.perfplay.bench.paper;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Report;
import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Workspace;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One of the numbered examples, with its arguments. */
record Example(String name, List<String> arguments) {
  private static final long SHORTEST_NANOS = 300_000_000;

  static Example of(String name, String... arguments) {
    return new Example(name, List.of(arguments));
  }

  /** A complete recording at the smallest size that lasts long enough to be timed. */
  static Trace recordCompletely(String name) throws IOException {
    for (double size = 0.1; ; size *= 2) {
      Trace trace = of(name, "size=" + size).record("--complete");
      if (analyze(trace).run().wallNanos() >= SHORTEST_NANOS) {
        return trace;
      }
    }
  }

  static Report analyze(Trace trace) throws IOException {
    return Analysis.analyze(List.of(trace), AnalysisOptions.DEFAULT);
  }

  /** A share as a table shows it. */
  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  static String signedPercent(double share) {
    return String.format(Locale.ROOT, "%+.1f%%", 100 * share);
  }

  /** How long it takes without the recorder. */
  double seconds() throws IOException {
    return Processes.run(command()).seconds();
  }

  /** Records it. The trace is good until this example is recorded again. */
  Trace record(String... options) throws IOException {
    Path file = Workspace.folder("paper").resolve(name + ".pptrace");
    List<String> command = new ArrayList<>(List.of(Workspace.perfplay(), "record"));
    command.addAll(List.of(options));
    command.addAll(List.of("-o", file.toString(), "--"));
    command.addAll(command());
    Processes.run(command);
    return Traces.open(file);
  }

  private List<String> command() {
    String classes = Workspace.root().resolve("examples/target/classes").toString();
    List<String> command =
        new ArrayList<>(List.of(Workspace.java(), "-cp", classes, "dev.perfplay.examples." + name));
    command.addAll(arguments);
    return command;
  }
}
