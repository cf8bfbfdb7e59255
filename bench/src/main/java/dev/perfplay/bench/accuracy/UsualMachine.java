package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Rounds.Trial;
import java.io.IOException;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/**
 * Takes measurements while the cores are their usual distance apart. A virtual machine's host moves
 * them every few seconds, and a lock that is contended across two dies is another program than on
 * one. Only the gauge decides what is taken again, and never the result.
 */
final class UsualMachine {
  private static final double SAME_WITHIN = 1.5;
  private static final int MOST_TRIES = 4;

  /** A look takes about 10 ms. */
  private static final int MOST_LOOKS = 2000;

  private final DoubleSupplier gauge;
  private final double usualNanos;
  private int unusual;

  /** The gauge gives the time of a hand-over between two cores. */
  UsualMachine(DoubleSupplier gauge, double usualNanos) {
    this.gauge = gauge;
    this.usualNanos = usualNanos;
  }

  /** The median of many readings, or NaN on one core. */
  static double usualNanos(DoubleSupplier gauge) {
    if (Runtime.getRuntime().availableProcessors() == 1) {
      return Double.NaN;
    }
    double[] readings =
        DoubleStream.generate(gauge).limit(MOST_LOOKS).filter(Double::isFinite).sorted().toArray();
    return readings.length == 0 ? Double.NaN : readings[readings.length / 2];
  }

  /** The trial, repeated until the machine was as usual both before and after it. */
  Trial steady(Trial trial) {
    return () -> take(trial);
  }

  double take(Trial trial) throws IOException {
    for (int tries = 1; ; tries++) {
      boolean before = awaitUsual();
      double result = trial.run();
      if (before && isUsual()) {
        return result;
      }
      if (!before || tries == MOST_TRIES) {
        unusual++;
        return result;
      }
    }
  }

  /** How many results had to be kept all the same. */
  int unusual() {
    return unusual;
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
