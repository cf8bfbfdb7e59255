package dev.perfplay.bench.accuracy;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The parts of the benchmark, in the order in which they run. */
enum Stage {
  /** Times the real fix. */
  TRUTH,
  /** Runs the program under PerfPlay. */
  RECORD,
  /** Analyses the recorded trace. It is the one stage that needs no quiet machine. */
  PREDICT,
  /** Runs the program under Flight Recorder and async-profiler. */
  PEERS,
  /** Measures the slow-down of a run of 3 s. */
  SHORT,
  /** Measures the slow-down of a run of half a minute. */
  LONG,
  /** Measures the start-up time and the memory that recording adds. */
  FOOTPRINT;

  /** The stages of a group are compared with each other, so they need the machine in one state. */
  static List<List<Stage>> groups() {
    return Stream.of(values())
        .filter(stage -> stage != RECORD)
        .map(stage -> stage == TRUTH ? List.of(TRUTH, RECORD) : List.of(stage))
        .toList();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
