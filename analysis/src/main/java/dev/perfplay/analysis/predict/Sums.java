package dev.perfplay.analysis.predict;

import java.util.function.ToDoubleFunction;

/** Small arithmetic that the estimates share. */
final class Sums {
  private Sums() {}

  static <T> double of(Iterable<T> items, ToDoubleFunction<T> amount) {
    double sum = 0;
    for (T item : items) {
      sum += amount.applyAsDouble(item);
    }
    return sum;
  }

  /** The quotient, or 0 if there is nothing to divide by. */
  static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }

  static double clamp(double value, double low, double high) {
    return Math.max(low, Math.min(high, value));
  }
}
