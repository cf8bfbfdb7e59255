package dev.perfplay.analysis.predict;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A ratio that some cells measure, smoothed over time so that every cell has a value. Compilation
 * and the machine's other load drift, so near samples count most.
 */
final class Trend {
  private static final double MEMORY_NANOS = 100e6;

  /** The pull of the whole run's mean, which decides where no sample is near. */
  private static final double FAR = 0.1;

  private final double[] values;
  private final double error;
  private final double scatter;
  private final double mean;
  private final boolean known;

  /** The trend of {@code part / whole}. A cell with no weight or no whole is no sample. */
  Trend(
      List<Cell> cells,
      ToDoubleFunction<Cell> weight,
      ToDoubleFunction<Cell> part,
      ToDoubleFunction<Cell> whole) {
    double[] parts = new double[cells.size()];
    double[] wholes = new double[cells.size()];
    double allParts = 0;
    double allWholes = 0;
    for (int i = 0; i < parts.length; i++) {
      double trust = weight.applyAsDouble(cells.get(i));
      wholes[i] = trust > 0 ? trust * whole.applyAsDouble(cells.get(i)) : 0;
      parts[i] = wholes[i] > 0 ? trust * part.applyAsDouble(cells.get(i)) : 0;
      allParts += parts[i];
      allWholes += wholes[i];
    }
    known = allWholes > 0;
    mean = Sums.ratio(allParts, allWholes);
    double[] nearParts = smooth(cells, parts);
    double[] nearWholes = smooth(cells, wholes);
    values = new double[parts.length];
    double far = FAR / Math.max(1, parts.length);
    double squares = 0;
    double squaresFromMean = 0;
    double weights = 0;
    for (int i = 0; i < parts.length; i++) {
      values[i] = Sums.ratio(nearParts[i] + far * allParts, nearWholes[i] + far * allWholes);
      squares += Math.pow(parts[i] - values[i] * wholes[i], 2);
      squaresFromMean += Math.pow(parts[i] - mean * wholes[i], 2);
      weights += wholes[i] * wholes[i];
    }
    double samples = Sums.ratio(allWholes * allWholes, weights);
    // One or two samples cannot show their own spread, so a typical one stands in.
    double typical = 0.1 / Math.max(1, samples);
    error = Math.hypot(Sums.ratio(Math.sqrt(squares), Math.abs(allParts)), typical);
    scatter = Sums.ratio(Math.sqrt(squaresFromMean), Math.abs(allParts));
  }

  boolean known() {
    return known;
  }

  double mean() {
    return mean;
  }

  double at(int cell) {
    return values[cell];
  }

  /** The relative standard error of the mean, from the spread between samples. */
  double error() {
    return error;
  }

  /** As {@link #error}, for a ratio that should not drift, so that all its spread is chance. */
  double scatter() {
    return scatter;
  }

  private static double[] smooth(List<Cell> cells, double[] samples) {
    double[] sums = samples.clone();
    double carried = 0;
    for (int i = 1; i < samples.length; i++) {
      carried = (carried + samples[i - 1]) * decay(cells.get(i - 1), cells.get(i));
      sums[i] += carried;
    }
    carried = 0;
    for (int i = samples.length - 2; i >= 0; i--) {
      carried = (carried + samples[i + 1]) * decay(cells.get(i), cells.get(i + 1));
      sums[i] += carried;
    }
    return sums;
  }

  private static double decay(Cell earlier, Cell later) {
    double apart =
        later.window.start + later.window.end - earlier.window.start - earlier.window.end;
    return Math.exp(-apart / 2 / MEMORY_NANOS);
  }
}
