package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Rounds.Trial;
import dev.perfplay.bench.Stats;
import java.io.IOException;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/**
 * Takes a few measurements with the cores the same distance apart: the one that is usual when the
 * first begins. A virtual machine's host moves them, and a lock that is contended across two dies
 * is another program than on one. Only the gauge decides what is taken again, and never the result.
 */
final class UsualMachine {
  /** Hand-overs on one die differ by nearly this much, and those between dies by over three. */
  private static final double SAME_WITHIN = 2;

  private static final int MOST_TRIES = 4;

  /** A look takes about 10 ms. */
  static final int FIRST_LOOKS = 50;

  private static final int MOST_LOOKS = 1000;

  private final DoubleSupplier gauge;
  private boolean gauged;
  private double usualNanos = Double.NaN;
  private boolean moved;

  /** The gauge gives the time of a hand-over between two cores, or NaN without a second core. */
  UsualMachine(DoubleSupplier gauge) {
    this.gauge = gauge;
  }

  /** The trial, repeated until the machine was as usual both before and after it. */
  Trial steady(Trial trial) {
    return () -> take(trial);
  }

  double take(Trial trial) throws IOException {
    if (!gauged) {
      gauged = true;
      usualNanos =
          Stats.median(
              DoubleStream.generate(gauge).limit(FIRST_LOOKS).filter(Double::isFinite).toArray());
    }
    for (int tries = 0; tries < MOST_TRIES && !moved && awaitUsual(); tries++) {
      double result = trial.run();
      if (isUsual()) {
        return result;
      }
    }
    moved = true;
    return trial.run();
  }

  /** What to store beside a result, which is nothing if the machine was not gauged. */
  Map<String, Object> state() {
    return Double.isNaN(usualNanos)
        ? Map.of()
        : Map.of("handOverNanos", Math.round(usualNanos), "coresMoved", moved);
  }

  /** Whether the usual distance did not come back, so that results were taken without it. */
  boolean moved() {
    return moved;
  }

  private boolean awaitUsual() {
    for (int look = 0; look < MOST_LOOKS; look++) {
      if (isUsual()) {
        return true;
      }
    }
    return false;
  }

  private boolean isUsual() {
    if (Double.isNaN(usualNanos)) {
      return true;
    }
    double ratio = gauge.getAsDouble() / usualNanos;
    return ratio < SAME_WITHIN && ratio > 1 / SAME_WITHIN;
  }
}
