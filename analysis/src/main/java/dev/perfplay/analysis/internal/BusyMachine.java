package dev.perfplay.analysis.internal;

import dev.perfplay.trace.TraceInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Warnings that something else used or moved a run's cores, so that its gains may not hold
 * elsewhere.
 */
final class BusyMachine {
  /** The accuracy figures are of runs that lost no more than this to the host. */
  private static final double HARMLESS_STEAL = 0.02;

  /** Less is within the range of any gain. */
  private static final double HARMLESS_SHARING = 0.1;

  private BusyMachine() {}

  static List<String> warnings(Run run) {
    List<String> warnings = new ArrayList<>();
    double stolen = (double) run.totals.survey.info().number(TraceInfo.STOLEN_PERMILLE, 0) / 1000;
    if (stolen > HARMLESS_STEAL) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The virtual machine's host took the cores away for %.0f%% of the recording. That adds waiting, so the gains may be too high.",
              100 * stolen));
    }
    if (run.forecast.coresMoved()) {
      warnings.add(
          "Locks took several times longer to pass between cores in one part of the recording, as when a virtual machine's host moves the cores. The gains are a mix of both states, and either may lie outside the ranges. Record again to compare.");
    }
    if (run.forecast.isColdServer()) {
      warnings.add(
          "The JIT was compiling for most of the recording, as it does after an attach. That slows all but the lock, so the gains may be far too low. Record for a minute or more.");
    } else if (run.forecast.leftToOthers() > HARMLESS_SHARING) {
      warnings.add(
          "Other processes used the cores that waiting threads left, so the gains are for a machine as busy as this. With cores to spare they can be higher.");
    }
    return warnings;
  }
}
