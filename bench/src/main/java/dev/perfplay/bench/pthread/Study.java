package dev.perfplay.bench.pthread;

import static dev.perfplay.bench.pthread.Figures.count;
import static dev.perfplay.bench.pthread.Figures.factor;
import static dev.perfplay.bench.pthread.Figures.percent;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.PairCounts;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Report;
import dev.perfplay.bench.Rounds;
import dev.perfplay.bench.Workspace;
import dev.perfplay.pthread.NativeOptions;
import dev.perfplay.pthread.NativeRecording;
import dev.perfplay.replay.Locking;
import dev.perfplay.replay.Replay;
import dev.perfplay.replay.ReplayException;
import dev.perfplay.replay.ReplayResult;
import dev.perfplay.replay.Schedule;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The measurements of one program. Every run must produce what a plain one does. */
final class Study {
  /** The columns of each table in the docs. */
  static final Map<String, List<String>> TABLES =
      new TreeMap<>(
          Map.of(
              "cost", List.of("plain, s", "default", "--complete", "DRD"),
              "pairs",
                  List.of(
                      "sections",
                      "null / read-read / disjoint / benign",
                      "true-conflict",
                      "unknown",
                      "unknown in windows",
                      "paper: sections",
                      "paper: the same four"),
              "gains",
                  List.of(
                      "groups, top share",
                      "paper: groups, top share",
                      "degradation",
                      "waste per thread",
                      "predicted speed-up"),
              "replays",
                  List.of(
                      "orig",
                      "elsc",
                      "sync",
                      "mem",
                      "locksets: full / dynamic",
                      "paper: full / dynamic")));

  private static final NativeOptions COMPLETE =
      new NativeOptions(true, NativeOptions.DEFAULT.maxBytes(), true, "");

  private final Workload workload;
  private final Path folder;
  private final Figures figures;
  private String expected = "";

  Study(Subject subject) throws IOException {
    workload = subject.workload();
    folder = Workspace.folder("native/" + subject.label());
    figures = new Figures(subject);
    if (!Files.exists(folder.resolve("prepared"))) {
      workload.prepare(folder);
      Files.createFile(folder.resolve("prepared"));
    }
  }

  void measureCost(int rounds) throws IOException {
    Rounds seconds =
        Rounds.alternate(
            rounds,
            List.of(
                () -> run(Launcher.PLAIN),
                () -> record(NativeOptions.DEFAULT, false),
                () -> record(COMPLETE, false)));
    figures.put("plain, s", factor(seconds.median(0)));
    figures.put("default", factor(seconds.ratio(1, 0)));
    figures.put("--complete", factor(seconds.ratio(2, 0)));
  }

  void measureDrd(Duration limit) throws IOException {
    double plain = run(Launcher.PLAIN);
    try {
      // Valgrind offers other vector instructions, so an encoder's output may differ.
      figures.put("DRD", factor(workload.run(folder, Launcher.drd(limit)).seconds() / plain));
    } catch (IOException e) {
      boolean slow = String.valueOf(e.getMessage()).contains("ran out of time");
      figures.put("DRD", slow ? "not done in " + limit.toSeconds() + " s" : "failed");
      System.err.println(folder.getFileName() + ", DRD: " + e.getMessage());
    }
  }

  void recordTraces() throws IOException {
    run(Launcher.PLAIN);
    record(NativeOptions.DEFAULT, true);
    record(COMPLETE, true);
  }

  /** Pairs come from the complete trace. Its times are stretched, so gains come from the other. */
  void analyse() throws IOException {
    Report complete = report(COMPLETE);
    Report windows = report(NativeOptions.DEFAULT);
    PairCounts pairs = complete.pairs();
    figures.put("sections", count(complete.run().sections()));
    figures.put(
        "null / read-read / disjoint / benign",
        String.join(
            " / ",
            count(pairs.nullLock()),
            count(pairs.readRead()),
            count(pairs.disjointWrite()),
            count(pairs.benign())));
    figures.put("true-conflict", count(pairs.trueConflict()));
    figures.put("unknown", percent(pairs.share(PairKind.UNKNOWN)));
    figures.put(
        "unknown in windows",
        percent(TraceFacts.unknownShare(Traces.open(trace(NativeOptions.DEFAULT)))));
    double top = complete.groups().isEmpty() ? 0 : complete.groups().get(0).share();
    figures.put("groups, top share", complete.groups().size() + ", " + percent(top));
    double length = (double) complete.replay().originalNanos();
    figures.put("degradation", percent((double) complete.replay().degradationNanos() / length));
    figures.put(
        "waste per thread",
        percent((double) complete.replay().wastedNanos() / complete.run().threads() / length));
    figures.put("predicted speed-up", factor(windows.prediction().value()));
  }

  /** Replays the middle of the complete trace. */
  void replay(Duration span, int runs) throws IOException, InterruptedException {
    long middle = TraceFacts.medianAcquire(Traces.open(trace(COMPLETE)));
    long from = Math.max(0, middle - span.toNanos() / 2);
    Replay replay = Replay.load(Traces.open(trace(COMPLETE)), from, from + span.toNanos());
    for (Schedule schedule : Schedule.values()) {
      try {
        ReplayResult result = replay.run(schedule, Locking.RECORDED, runs);
        double length = (double) result.medianNanos() / (double) replay.recordedNanos();
        figures.put(schedule.label(), factor(length) + " (" + percent(result.spread()) + ")");
      } catch (ReplayException e) {
        failed(schedule.label(), e);
      }
    }
    try {
      double none = (double) replay.run(Schedule.ELSC, Locking.NONE, runs).medianNanos();
      double full = (double) replay.run(Schedule.ELSC, Locking.FULL_LOCKSETS, runs).medianNanos();
      double dynamic =
          (double) replay.run(Schedule.ELSC, Locking.DYNAMIC_LOCKSETS, runs).medianNanos();
      figures.put(
          "locksets: full / dynamic",
          percent(full / none - 1) + " / " + percent(dynamic / none - 1));
    } catch (ReplayException e) {
      failed("locksets: full / dynamic", e);
    }
  }

  private void failed(String column, ReplayException why) throws IOException {
    System.err.println(folder.getFileName() + ", " + column + ": " + why.getMessage());
    figures.put(column, "failed");
  }

  private Report report(NativeOptions options) throws IOException {
    return Analysis.analyze(List.of(Traces.open(trace(options))), AnalysisOptions.DEFAULT);
  }

  private Path trace(NativeOptions options) {
    return folder.resolve(options.complete() ? "complete.pptrace" : "default.pptrace");
  }

  private double record(NativeOptions options, boolean keep) throws IOException {
    try (NativeRecording recording = NativeRecording.prepare(options)) {
      double seconds = run(Launcher.recording(recording));
      if (keep) {
        recording.processes().get(0).writeTrace(trace(options));
      }
      return seconds;
    }
  }

  private double run(Launcher launcher) throws IOException {
    Workload.Outcome outcome = workload.run(folder, launcher);
    if (!expected.isEmpty() && !expected.equals(outcome.digest())) {
      throw new IOException(folder.getFileName() + " gave another result than its first run");
    }
    expected = outcome.digest();
    return outcome.seconds();
  }
}
