package dev.perfplay.analysis.internal.remedy;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** Picks the remedy to recommend: the first that saves nine tenths of what the best one saves. */
public final class Choice {
  private static final double NINE_TENTHS = 0.9;

  /** Gains from windows, and gains this small, cannot be told apart any closer. */
  private static final double NOISE = 0.03;

  private Choice() {}

  /**
   * Where noise leaves it open whether a remedy saves enough, the contention that it removes
   * decides, since that is the same from run to run.
   *
   * @param candidates at least one, in order of preference
   * @param estimated whether the gains come from windows
   */
  public static Candidate among(
      List<Candidate> candidates, ToDoubleFunction<Candidate> gain, boolean estimated) {
    double best = candidates.stream().mapToDouble(gain).max().orElseThrow();
    double noise = estimated || best < 1 + NOISE ? NOISE : 0;
    double enough = Math.min(saving(best), NINE_TENTHS * saving(best));
    List<Candidate> possible =
        candidates.stream().filter(c -> saving(gain.applyAsDouble(c) + noise) >= enough).toList();
    double mostRemoved = possible.stream().mapToDouble(Choice::removed).max().orElseThrow();
    return possible.stream()
        .filter(
            c ->
                saving(gain.applyAsDouble(c) - noise) >= enough
                    || removed(c) >= NINE_TENTHS * mostRemoved)
        .findFirst()
        .orElse(possible.get(0));
  }

  private static double saving(double gain) {
    return 1 - 1 / gain;
  }

  private static double removed(Candidate candidate) {
    return 1 - candidate.exclusiveShare();
  }
}
