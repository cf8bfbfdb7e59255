package dev.perfplay.bench;

import java.io.IOException;
import java.util.List;

/** Compares things on a noisy machine: in turn, many times, so that they share the noise. */
public final class Rounds {
  /** One measurement. */
  public interface Trial {
    double run() throws IOException;
  }

  private final double[][] results;

  private Rounds(double[][] results) {
    this.results = results;
  }

  /** Runs every trial in each round, in the reverse order every other time. */
  public static Rounds alternate(int rounds, List<Trial> trials) throws IOException {
    double[][] results = new double[trials.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < trials.size(); i++) {
        int trial = round % 2 == 0 ? i : trials.size() - 1 - i;
        results[trial][round] = trials.get(trial).run();
      }
    }
    return new Rounds(results);
  }

  /** The median of a trial, given by its place in the list. */
  public double median(int trial) {
    return Stats.median(results[trial]);
  }

  /** The median over the rounds of one trial's result divided by another's. */
  public double ratio(int numerator, int denominator) {
    double[] ratios = results[numerator].clone();
    for (int round = 0; round < ratios.length; round++) {
      ratios[round] /= results[denominator][round];
    }
    return Stats.median(ratios);
  }
}
