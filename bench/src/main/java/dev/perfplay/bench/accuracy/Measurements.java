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
record Measurements(Results results, Subject subject, int run) {
  private static final double SHORT_MILLIS = 3_000;
  private static final double LONG_MILLIS = 30_000;

  /** The stage's results, which are empty if it does not apply to the subject. */
  Map<String, ?> take(Stage stage) throws IOException {
    boolean real = subject instanceof Subject.Real;
    return switch (stage) {
      case TRUTH -> subject.hasFix() ? Truth.measure(subject) : Map.of();
      case RECORD -> real ? slowDown(SHORT_MILLIS, trace()) : recordOnly();
      case PREDICT -> Files.exists(trace()) ? Answer.of(subject, trace()) : Map.of();
      case PEERS -> real ? peers() : Map.of();
      case LONG -> real ? slowDown(LONG_MILLIS, file("long.pptrace")) : Map.of();
      case FOOTPRINT -> subject instanceof Subject.Real corpus ? footprint(corpus) : Map.of();
    };
  }

  private Map<String, ?> recordOnly() throws IOException {
    return Map.of("recordedMillis", millis(recorded(trace(), List.of(), subject.arguments(1))));
  }

  private Map<String, ?> slowDown(double target, Path trace) throws IOException {
    List<String> arguments = subject.arguments(target / usualMillis());
    List<Rounds.Trial> trials =
        List.of(
            () -> millis(subject.java(List.of(), arguments)),
            () -> millis(recorded(trace, List.of(), arguments)));
    boolean swap = run % 2 == 0;
    double first = trials.get(swap ? 1 : 0).run();
    double second = trials.get(swap ? 0 : 1).run();
    return Map.of(
        "plainMillis", swap ? second : first, "slowDown", swap ? first / second : second / first);
  }

  /** How long the parallel part of the subject's usual run takes on this machine. */
  private double usualMillis() throws IOException {
    Path stored = results.file(subject, 0, "millis.txt");
    if (!Files.exists(stored)) {
      Files.writeString(stored, "" + millis(subject.java(List.of(), subject.arguments(1))));
    }
    return Double.parseDouble(Files.readString(stored));
  }

  private Map<String, ?> peers() throws IOException {
    List<String> arguments = subject.arguments(1);
    Path flight = file("flight.jfr");
    Path stacks = file("async.collapsed");
    double flightMillis = millis(subject.java(List.of(Peers.flightRecorder(flight)), arguments));
    double plain = millis(subject.java(List.of(), arguments));
    double asyncMillis = millis(subject.java(List.of(Peers.asyncProfiler(stacks)), arguments));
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
