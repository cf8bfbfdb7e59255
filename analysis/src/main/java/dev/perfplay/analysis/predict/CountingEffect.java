package dev.perfplay.analysis.predict;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Counting changes how threads meet at a lock, either way. Rests that ran without probes show by
 * how much, against the counting windows that follow them.
 */
final class CountingEffect {
  private static final int FEWEST_PAIRS = 4;

  /** A greater difference is likelier the machine's doing. */
  private static final double LARGEST = 4.0 / 3;

  private static final double NEARLY_ALL = 0.9;

  private CountingEffect() {}

  /** Gives the measured cells that were counted the pace that they would have had in a rest. */
  static void undo(List<Cell> cells) {
    double[] ratios =
        IntStream.range(1, cells.size())
            .filter(
                i -> isClean(cells.get(i - 1)) && cells.get(i - 1).probedShare() < 1 - NEARLY_ALL)
            .filter(i -> isClean(cells.get(i)) && cells.get(i).probedShare() == 1)
            .mapToDouble(i -> pace(cells.get(i - 1)) / pace(cells.get(i)))
            .sorted()
            .toArray();
    if (ratios.length < FEWEST_PAIRS) {
      return;
    }
    double change = Sums.clamp(ratios[ratios.length / 2], 1 / LARGEST, LARGEST) - 1;
    for (Cell cell : cells) {
      if (cell.window.countsOnly() && cell.sections > 0) {
        double more = change * cell.demand * cell.company() * cell.probedShare();
        cell.demand += more;
        cell.lost += more;
      }
    }
  }

  private static boolean isClean(Cell cell) {
    return cell.window.countsOnly()
        && !cell.window.disturbed
        && cell.sections > 0
        && cell.company() > NEARLY_ALL;
  }

  private static double pace(Cell cell) {
    return cell.demand / cell.sections;
  }
}
