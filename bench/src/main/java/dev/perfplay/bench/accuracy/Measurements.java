package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Processes.Result;
import dev.perfplay.bench.Rounds;
import dev.perfplay.bench.Workspace;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One run of one subject through each {@link Stage}. */
record Measurements(Results results, Subject subject, int run, UsualMachine machine) {
  private static final double SHORT_MILLIS = 3_000;
  private static final double LONG_MILLIS = 30_000;
  private static final double TOLERANCE = 0.15;
  private static final int MOST_SIZINGS = 4;
  private static final int MOST_RECORDINGS = 3;

  /** The stage's results, which are empty if it does not apply to the subject. */
  Map<String, ?> take(Stage stage) throws IOException {
    boolean real = subject instanceof Subject.Real;
    return switch (stage) {
      case TRUTH -> subject.hasFix() ? Truth.measure(subject, machine) : Map.of();
      case RECORD -> record(real ? scale(SHORT_MILLIS) : 1);
      case PREDICT -> Files.exists(trace()) ? Answer.of(subject, trace()) : Map.of();
      case PEERS -> real ? peers() : Map.of();
      case SHORT -> real ? slowDown(SHORT_MILLIS, stage) : Map.of();
      case LONG -> real ? slowDown(LONG_MILLIS, stage) : Map.of();
      case FOOTPRINT -> subject instanceof Subject.Real corpus ? footprint(corpus) : Map.of();
    };
  }

  private Map<String, ?> record(double scale) throws IOException {
    List<String> arguments = subject.arguments(scale);
    StolenTime stolen = new StolenTime();
    for (int recordings = 1; ; recordings++) {
      double millis =
          machine.take(() -> stolen.avoid(() -> millis(recorded(trace(), List.of(), arguments))));
      if (recordings == MOST_RECORDINGS || !Answer.asksToRecordAgain(subject, trace())) {
        return Map.of(
            "recordedMillis", millis, "stolenShare", stolen.share(), "recordings", recordings);
      }
    }
  }

  /**
   * Much of the cost is fixed, so a run is sized anew if its plain half missed the length. That
   * happens where the usual run is mostly warm-up, and whenever the machine changes its pace.
   */
  private Map<String, ?> slowDown(double target, Stage stage) throws IOException {
    Path stored = results.file(subject, 0, "scale-for-a-second.txt");
    double seconds = target / 1000;
    double scale =
        Files.exists(stored)
            ? seconds * Double.parseDouble(Files.readString(stored))
            : scale(target);
    for (int sizings = 1; ; sizings++) {
      Map<String, Double> result = slowDownAt(scale, stage);
      double reached = result.getOrDefault("plainMillis", target) / target;
      double tolerance = stage == Stage.LONG ? 2 * TOLERANCE : TOLERANCE;
      if (Math.abs(reached - 1) < tolerance || sizings == MOST_SIZINGS) {
        Files.writeString(stored, "" + scale / reached / seconds);
        return result;
      }
      scale /= reached;
    }
  }

  private Map<String, Double> slowDownAt(double scale, Stage stage) throws IOException {
    List<String> arguments = subject.arguments(scale);
    Path trace = file(stage.label() + ".pptrace");
    Files.deleteIfExists(trace);
    List<Result> runs =
        Turns.run(
            List.of(
                subject.java(List.of(), arguments),
                subject.java(List.of(Workspace.agent(trace)), arguments)),
            file(stage.label()));
    double plain = runs.get(0).number("elapsed_ms");
    return Map.of("plainMillis", plain, "slowDown", runs.get(1).number("elapsed_ms") / plain);
  }

  /** How many of the subject's usual runs make a parallel part of this length on this machine. */
  private double scale(double targetMillis) throws IOException {
    Path stored = results.file(subject, 0, "millis.txt");
    if (!Files.exists(stored)) {
      Files.writeString(stored, "" + steadyMillis(List.of()));
    }
    return targetMillis / Double.parseDouble(Files.readString(stored));
  }

  private double steadyMillis(List<String> options) throws IOException {
    return machine.take(() -> millis(subject.java(options, subject.arguments(1))));
  }

  private Map<String, ?> peers() throws IOException {
    Path flight = file("flight.jfr");
    Path stacks = file("async.collapsed");
    double flightMillis = steadyMillis(List.of(Peers.flightRecorder(flight)));
    double plain = steadyMillis(List.of());
    double asyncMillis = steadyMillis(List.of(Peers.asyncProfiler(stacks)));
    return Map.of(
        "flightSlowDown", flightMillis / plain,
        "flightAsShipped", Peers.flightRecorderBlames(flight, true),
        "flight", Peers.flightRecorderBlames(flight, false),
        "asyncSlowDown", asyncMillis / plain,
        "async", Peers.asyncProfilerBlames(stacks));
  }

  private Map<String, ?> footprint(Subject.Real real) throws IOException {
    Path trace = file("footprint.pptrace");
    List<String> idle = subject.arguments(0);
    Rounds startUp =
        Rounds.alternate(
            1,
            List.of(
                () -> Processes.run(subject.java(List.of(), idle)).seconds(),
                () -> Processes.run(recorded(trace, List.of(), idle)).seconds()));
    List<String> touch = List.of("-XX:+AlwaysPreTouch");
    List<String> arguments =
        List.of(
            "-cp",
            real.source().classPath(false) + File.pathSeparator + Subject.benchClasses(),
            Footprint.class.getName(),
            "2",
            Integer.toString(real.source().iterations()));
    Result plain = Processes.run(subject.java(touch, arguments));
    Result recorded = Processes.run(recorded(trace, touch, arguments));
    return Map.of(
        "addedSeconds", startUp.median(1) - startUp.median(0),
        "residentMegabytes", recorded.number("resident_mb") - plain.number("resident_mb"),
        "heapMegabytes", recorded.number("heap_mb") - plain.number("heap_mb"));
  }

  private List<String> recorded(Path trace, List<String> options, List<String> arguments)
      throws IOException {
    Files.deleteIfExists(trace);
    List<String> command =
        new ArrayList<>(List.of(Workspace.perfplay(), "record", "-o", trace.toString(), "--"));
    command.addAll(subject.java(options, arguments));
    return command;
  }

  private static double millis(List<String> command) throws IOException {
    return Processes.run(command).number("elapsed_ms");
  }

  private Path trace() throws IOException {
    return file("run.pptrace");
  }

  private Path file(String name) throws IOException {
    return results.file(subject, run, name);
  }
}
