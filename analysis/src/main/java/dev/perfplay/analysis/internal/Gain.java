package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.predict.Prediction;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What a change is predicted to bring. */
record Gain(Estimate speedup, Estimate throughput) {
  static final Gain NONE = new Gain(Estimate.NO_GAIN, Estimate.NO_GAIN);

  /** From windows, figures are rounded to hundredths, lest noise decide the order of findings. */
  static Gain of(Prediction prediction, boolean estimated) {
    double unit = estimated ? 100 : 10_000;
    var speedup = prediction.speedup();
    var throughput = prediction.throughput();
    return new Gain(
        rounded(new Estimate(speedup.value(), speedup.low(), speedup.high()), unit),
        rounded(new Estimate(throughput.value(), throughput.low(), throughput.high()), unit));
  }

  /** The gain if the runs were made one after another. */
  static Gain over(List<Run> runs, Function<Run, Gain> gainOf) {
    List<Gain> gains = runs.stream().map(gainOf).toList();
    if (gains.size() <= 1) {
      return gains.isEmpty() ? NONE : gains.get(0);
    }
    double[] lengths =
        runs.stream().mapToDouble(run -> (double) Math.max(1, run.totals.wallNanos())).toArray();
    return new Gain(
        mean(lengths, gains.stream().map(Gain::speedup).toList()),
        mean(lengths, gains.stream().map(Gain::throughput).toList()));
  }

  Gain atLeast(Gain other) {
    return new Gain(greater(speedup, other.speedup), greater(throughput, other.throughput));
  }

  private static Estimate greater(Estimate one, Estimate other) {
    return one.value() >= other.value() ? one : other;
  }

  private static Estimate mean(double[] lengths, List<Estimate> ratios) {
    ToDoubleFunction<ToDoubleFunction<Estimate>> harmonic =
        part ->
            Arrays.stream(lengths).sum()
                / IntStream.range(0, lengths.length)
                    .mapToDouble(i -> lengths[i] / part.applyAsDouble(ratios.get(i)))
                    .sum();
    return rounded(
        new Estimate(
            harmonic.applyAsDouble(Estimate::value),
            harmonic.applyAsDouble(Estimate::low),
            harmonic.applyAsDouble(Estimate::high)),
        10_000);
  }

  private static Estimate rounded(Estimate estimate, double unit) {
    return new Estimate(
        Math.rint(estimate.value() * unit) / unit,
        Math.rint(estimate.low() * unit) / unit,
        Math.rint(estimate.high() * unit) / unit);
  }
}
