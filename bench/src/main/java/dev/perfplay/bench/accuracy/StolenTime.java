package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Rounds.Trial;
import dev.perfplay.trace.CoreTicks;
import java.io.IOException;
import java.util.function.Supplier;

/**
 * Repeats a trial during which a virtual machine's host took its cores away. A holder that loses
 * its core makes the waiters park, so that run has more contention than the program. Only the
 * kernel's count decides, and never the result.
 */
final class StolenTime {
  /** A quiet host takes about half a percent, and a busy one up to 20% for tens of seconds. */
  private static final double MOST_SHARE = 0.02;

  private static final int MOST_TRIES = 5;

  private final Supplier<CoreTicks> ticks;
  private double share;

  StolenTime() {
    this(CoreTicks::now);
  }

  StolenTime(Supplier<CoreTicks> ticks) {
    this.ticks = ticks;
  }

  double avoid(Trial trial) throws IOException {
    for (int tries = 1; ; tries++) {
      CoreTicks before = ticks.get();
      double result = trial.run();
      share = ticks.get().stolenShareSince(before);
      if (share <= MOST_SHARE || tries == MOST_TRIES) {
        return result;
      }
    }
  }

  /** Of the cores' time, in the trial that was kept. */
  double share() {
    return share;
  }
}
