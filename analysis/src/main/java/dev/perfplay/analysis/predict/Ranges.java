package dev.perfplay.analysis.predict;

/**
 * Puts ranges round the two gains.
 *
 * @param error the relative standard error of the useful work
 * @param doublings how far the cores are from those of the run
 * @param fickle the share of the loss that came from parking where another run might spin
 */
record Ranges(double error, double doublings, double fickle) {
  /** The standard errors that cover nine cases in ten. */
  static final double COVERAGE = 1.65;

  /** The model's own error, as a share of the new time, when the gain is large. */
  private static final double MODEL = 0.14;

  /** The same, for each doubling or halving of the cores. */
  private static final double PER_DOUBLING = 0.12;

  /** The share of the time saved at which the model's error has half its full size. */
  private static final double SMALL_SAVING = 0.04;

  /** Parking also costs CPU time, for about this much in all for each unit off the CPU. */
  private static final double PARKING = 1.25;

  /**
   * The share by which the loss can be too low, since what passes for work is partly the lock's.
   */
  private static final double LOSS_AS_WORK = 0.3;

  Prediction around(double speedup, double throughput) {
    double saved = Math.abs(1 - 1 / throughput);
    double width =
        Math.hypot(Math.hypot(COVERAGE * error, MODEL), PER_DOUBLING * doublings)
            * saved
            / (saved + SMALL_SAVING);
    // Only the contended part of the run is in doubt.
    double part = Sums.clamp(Sums.ratio(Math.abs(1 - 1 / speedup), saved), 0, 1);
    return new Prediction(
        estimate(speedup, width * Math.min(1, part * speedup / throughput)),
        estimate(throughput, width));
  }

  /**
   * Raises the ranges to hold a saving that the run could not resolve. A measured gain's range is
   * mostly past that already.
   */
  static Prediction withRoomFor(Prediction measured, double shareOfContenders, double shareOfAll) {
    Estimate speedup = measured.speedup();
    Estimate throughput = measured.throughput();
    // A gain that reaches the contenders alone shows that something else decides the run's length.
    double reach =
        throughput.value() > 1 + SMALL_SAVING
            ? Sums.clamp((speedup.value() - 1) / (throughput.value() - 1), 0, 1)
            : 1;
    return new Prediction(
        atLeast(speedup, 1 + reach * shareOfAll), atLeast(throughput, 1 + shareOfContenders));
  }

  private static Estimate atLeast(Estimate estimate, double high) {
    return new Estimate(estimate.value(), estimate.low(), Math.max(estimate.high(), high));
  }

  private Estimate estimate(double value, double width) {
    double ifSpinning = 1 + (value - 1) * Math.max(0.25, 1 - PARKING * fickle);
    double above = Math.hypot(width, LOSS_AS_WORK * Math.max(0, 1 - 1 / value));
    return new Estimate(value, Math.min(ifSpinning, value / (1 + width)), value * (1 + above));
  }
}
