package dev.perfplay.analysis.internal;

import dev.perfplay.trace.TraceInfo;
import java.util.Locale;
import java.util.Optional;

/** A holder that loses its core makes others wait, so such a run shows too much contention. */
final class BusyHost {
  /** The accuracy figures are of runs that lost no more than this. */
  private static final long HARMLESS_PERMILLE = 20;

  private BusyHost() {}

  static Optional<String> warning(TraceInfo info) {
    long stolen = info.number(TraceInfo.STOLEN_PERMILLE, 0);
    return stolen <= HARMLESS_PERMILLE
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "The virtual machine's host took the cores away for %.0f%% of the recording. That adds waiting, so the gains may be too high on a quieter machine.",
                (double) stolen / 10));
  }
}
