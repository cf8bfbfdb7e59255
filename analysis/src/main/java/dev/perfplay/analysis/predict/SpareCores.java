package dev.perfplay.analysis.predict;

import dev.perfplay.trace.TraceInfo;
import java.util.Collection;
import java.util.List;

/**
 * A server often shares its machine with its clients or its database. A core that a waiter left to
 * those was not lost, so the time that lay idle bounds what a fix can win back.
 *
 * @param share the most of the threads' time off their cores that can have been lost to locks
 * @param usedByOthers the share of the threads' offer that other processes took, at the least
 */
record SpareCores(double share, double usedByOthers) {
  /** Any other program would take its part of the cores from whatever used them meanwhile. */
  private static final SpareCores UNLIMITED = new SpareCores(1, 0);

  /** Parking also burns CPU time, which passes for work, so the bound is generous. */
  private static final double ALLOWANCE = 2;

  static SpareCores of(Collection<List<Cell>> groups, TraceInfo info, boolean server) {
    double idle = ALLOWANCE * (double) info.number(TraceInfo.IDLE_NANOS, -1);
    // While the JIT is busy no core is idle, which says nothing about the long run.
    double left = Sums.of(groups, cells -> Sums.of(cells, c -> c.window.quality() * c.offCpu()));
    if (!server || idle < 0 || idle >= left) {
      return UNLIMITED;
    }
    double offer = Sums.of(groups, cells -> Sums.of(cells, c -> c.window.quality() * c.offer));
    return new SpareCores(idle / left, (left - idle) / offer);
  }

  boolean areScarce() {
    return share < 1;
  }
}
