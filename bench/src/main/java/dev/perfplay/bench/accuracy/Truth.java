package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Rounds;
import dev.perfplay.bench.Rounds.Trial;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Times a real fix, in short alternating rounds between two warm JVMs. */
final class Truth {
  private static final int ROUNDS = 11;

  /** The rounds of a library differ by half, as the host lends its cores to others. */
  private static final int LIBRARY_ROUNDS = 33;

  private Truth() {}

  /** The {@code gain}, and for the corpus the gain on one thread, {@code alone}. */
  static Map<String, Double> measure(Subject subject, UsualMachine machine) throws IOException {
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
      Rounds rounds = Rounds.alternate(LIBRARY_ROUNDS, trials);
      return Map.of("gain", rounds.ratio(0, 1), "alone", rounds.ratio(2, 3));
    }
  }
}
