package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Rounds;
import dev.perfplay.bench.Rounds.Trial;
import dev.perfplay.bench.Stats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Times a real fix, in short alternating rounds between two warm JVMs. */
final class Truth {
  private static final int ROUNDS = 11;

  /** Each JVM compiles a library its own way, and settles on spinning or parking for good. */
  private static final int LIBRARY_PAIRS = 3;

  private Truth() {}

  /** The {@code gain}, and for the corpus the gain on one thread, {@code alone}. */
  static Map<String, Double> measure(Subject subject, UsualMachine machine) throws IOException {
    List<Map<String, Double>> pairs = new ArrayList<>();
    for (int left = subject instanceof Subject.Real ? LIBRARY_PAIRS : 1; left > 0; left--) {
      pairs.add(inOnePair(subject, machine));
    }
    Map<String, Double> medians = new HashMap<>();
    for (String figure : pairs.get(0).keySet()) {
      medians.put(figure, Stats.median(pairs.stream().map(pair -> pair.get(figure)).toList()));
    }
    return medians;
  }

  private static Map<String, Double> inOnePair(Subject subject, UsualMachine machine)
      throws IOException {
    try (WarmJvm before = new WarmJvm(subject.java(List.of(), subject.driver(false)));
        WarmJvm after = new WarmJvm(subject.java(List.of(), subject.driver(true)))) {
      int amount = subject.round();
      List<Trial> trials = new ArrayList<>();
      trials.add(() -> before.round(2, amount));
      trials.add(() -> after.round(2, amount));
      Rounds.alternate(subject.warmUpRounds(), trials);
      trials.replaceAll(machine::steady);
      if (subject instanceof Subject.Own) {
        return Map.of("gain", Rounds.alternate(ROUNDS, trials).ratio(0, 1));
      }
      trials.add(() -> before.round(1, amount));
      trials.add(() -> after.round(1, amount));
      Rounds rounds = Rounds.alternate(ROUNDS, trials);
      return Map.of("gain", rounds.ratio(0, 1), "alone", rounds.ratio(2, 3));
    }
  }
}
