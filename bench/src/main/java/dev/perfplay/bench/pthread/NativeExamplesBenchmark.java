package dev.perfplay.bench.pthread;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Finding;
import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Rounds;
import dev.perfplay.bench.Stats;
import dev.perfplay.bench.Workspace;
import dev.perfplay.pthread.NativeOptions;
import dev.perfplay.pthread.NativeRecording;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares the predictions from recordings of each native example with its fixed form. */
@Command(
    name = "native-examples",
    description = "Compares predicted and measured gains of the C and C++ examples.")
public final class NativeExamplesBenchmark implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "PREFIX", description = "Only examples that begin so.")
  String prefix = "";

  @Option(names = "--threads", description = "By default ${DEFAULT-VALUE}.")
  int threads = 2;

  @Option(names = "--rounds", description = "Runs of each form; by default ${DEFAULT-VALUE}.")
  int rounds = 5;

  @Option(names = "--docs", description = "Also write the table into the docs.")
  boolean docs;

  private static final class Sample {
    final Path source;
    final String level;
    final List<NativeRecording> recordings = new ArrayList<>();
    double measured;

    Sample(Path source, String level) {
      this.source = source;
      this.level = level;
    }

    NativeRecording prepare() throws IOException {
      NativeRecording recording = NativeRecording.prepare(NativeOptions.DEFAULT);
      recordings.add(recording);
      return recording;
    }
  }

  @Override
  public Integer call() throws IOException {
    MarkdownTable table =
        new MarkdownTable(
            "example",
            "build",
            "kind",
            "remedy",
            "predicted",
            "single recordings",
            "measured",
            "error");
    // All runs come first: after an analysis, this JVM's compiler would take a core from them.
    List<Sample> samples = new ArrayList<>();
    try (Stream<Path> files = Files.list(Workspace.root().resolve("native/examples"))) {
      for (Path source : files.sorted().toList()) {
        String name = source.getFileName().toString();
        if (name.startsWith(prefix) && !name.endsWith(".h")) {
          measure(source, "-O0", 25_000, samples);
          measure(source, "-O2", 50_000, samples);
        }
      }
      for (Sample sample : samples) {
        predict(sample, table);
      }
    } finally {
      for (Sample sample : samples) {
        for (NativeRecording recording : sample.recordings) {
          recording.close();
        }
      }
    }
    System.out.println(Workspace.machine() + "\n\n" + table);
    if (docs) {
      Path page = Workspace.root().resolve(NativeProgramsBenchmark.PAGE);
      MarkdownTable.replace(page, "examples", table.toString());
    }
    return 0;
  }

  private void measure(Path source, String level, int sections, List<Sample> samples)
      throws IOException {
    Path folder = Workspace.folder("native/examples");
    String arguments = " " + threads + " " + sections;
    String original = compile(source, folder, level, "ORIGINAL") + arguments;
    String fixed = compile(source, folder, level, "FIXED") + arguments;
    Sample sample = new Sample(source, level);
    samples.add(sample);
    // The machine's pace drifts, so recorded and plain runs take turns.
    Rounds nanos =
        Rounds.alternate(
            rounds,
            List.of(
                () -> Launcher.PLAIN.run(folder, original).number("nanos"),
                () -> Launcher.PLAIN.run(folder, fixed).number("nanos"),
                () -> Launcher.recording(sample.prepare()).run(folder, original).number("nanos")));
    sample.measured = nanos.ratio(0, 1);
  }

  private static void predict(Sample sample, MarkdownTable table) throws IOException {
    Path name = sample.source.getFileName();
    Path trace = Workspace.folder("native/examples").resolve(name + sample.level + ".pptrace");
    List<Finding> findings = new ArrayList<>();
    for (NativeRecording recording : sample.recordings) {
      recording.processes().get(0).writeTrace(trace);
      findings.add(
          Analysis.analyze(List.of(Traces.open(trace)), AnalysisOptions.DEFAULT).findings().get(0));
    }
    double[] gains = findings.stream().mapToDouble(f -> f.speedup().value()).sorted().toArray();
    double predicted = Stats.median(gains);
    table.row(
        name,
        sample.level,
        distinct(findings, finding -> finding.kind().label()),
        distinct(findings, finding -> finding.remedy().label()),
        predicted,
        Figures.factor(gains[0]) + " to " + Figures.factor(gains[gains.length - 1]),
        sample.measured,
        Figures.percent(predicted / sample.measured - 1));
  }

  private static String distinct(List<Finding> findings, Function<Finding, String> label) {
    return findings.stream().map(label).distinct().collect(Collectors.joining(", "));
  }

  private static String compile(Path source, Path folder, String level, String form)
      throws IOException {
    String name = source.getFileName() + level + "-" + form;
    Path program = folder.resolve(name);
    if (program.toFile().lastModified() < source.toFile().lastModified()) {
      String compiler = source.toString().endsWith(".cpp") ? "c++" : "cc";
      Processes.run(
          List.of(
              compiler,
              level,
              "-g",
              "-pthread",
              "-D" + form,
              "-o",
              program.toString(),
              source.toString()));
    }
    return "./" + name;
  }
}
