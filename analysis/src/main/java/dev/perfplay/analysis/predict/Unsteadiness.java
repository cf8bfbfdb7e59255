package dev.perfplay.analysis.predict;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How far the parts of a run disagree on the share of useful work. A machine keeps one pace, or one
 * distance between its cores, for many windows in a row, so their own scatter says too little about
 * the next run. Long parts are nearly independent.
 */
final class Unsteadiness {
  private static final int PARTS = 4;

  private Unsteadiness() {}

  /** The relative standard error of that share, over cells that are in order of time. */
  static double of(List<Cell> cells, ToDoubleFunction<Cell> trust) {
    ToDoubleFunction<Cell> length = c -> trust.applyAsDouble(c) * c.company() * c.demand;
    double part = Sums.of(cells, length) / PARTS;
    if (part <= 0) {
      return 0;
    }
    double[] useful = new double[PARTS];
    double from = 0;
    for (Cell cell : cells) {
      double to = from + length.applyAsDouble(cell) / part;
      double share = 1 - Sums.ratio(cell.lost, cell.demand);
      for (int i = 0; i < PARTS; i++) {
        useful[i] += share * Math.max(0, Math.min(to, i + 1) - Math.max(from, i));
      }
      from = to;
    }
    double mean = Arrays.stream(useful).sum() / PARTS;
    double squares = Arrays.stream(useful).map(share -> Math.pow(share - mean, 2)).sum();
    return Sums.ratio(Math.sqrt(squares / (PARTS - 1) / PARTS), mean);
  }
}
