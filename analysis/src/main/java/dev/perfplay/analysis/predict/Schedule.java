package dev.perfplay.analysis.predict;

/** One replay of the run: the core time of each piece, and when it started and ended, by index. */
final class Schedule {
  final double[] demands;
  final double[] starts;
  final double[] ends;

  Schedule(double[] demands) {
    this.demands = demands;
    starts = new double[demands.length];
    ends = new double[demands.length];
  }
}
