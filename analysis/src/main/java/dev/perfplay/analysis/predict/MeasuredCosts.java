package dev.perfplay.analysis.predict;

import dev.perfplay.trace.TraceInfo;

/**
 * What probes and free locks cost on the recorded machine, in nanoseconds. {@link Costs} stands in
 * for what the trace does not say.
 *
 * @param timing what timing adds to a section, or 0 if the trace was not made by probes
 * @param counting what counting adds to one, which solo and counting windows both pay
 * @param freeMonitor a free lock's cost if it is a monitor that threads have met at
 */
record MeasuredCosts(double timing, double counting, double freeLock, double freeMonitor) {
  static MeasuredCosts of(TraceInfo info) {
    double timing = Math.max(0, info.number(TraceInfo.PROBE_NANOS, 0));
    double counting = (double) info.number(TraceInfo.COUNTING_NANOS, Costs.COUNTING);
    double freeLock = atMost(Costs.FREE_LOCK, info, TraceInfo.FREE_LOCK_NANOS);
    return new MeasuredCosts(
        timing,
        timing > 0 ? Math.max(0, counting) : 0,
        freeLock,
        atMost(freeLock, info, TraceInfo.FREE_MONITOR_NANOS));
  }

  private static double atMost(double most, TraceInfo info, String key) {
    return Sums.clamp((double) info.number(key, Long.MAX_VALUE), 0, most);
  }

  /** What one of the load's sections pays for its lock when that is free. */
  double freeLockOf(Load load) {
    return freeLock + (freeMonitor - freeLock) * Sums.ratio(load.onMonitors, load.sections);
  }
}
