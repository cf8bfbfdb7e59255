package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Rounds.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Repeats a trial during which a virtual machine's host took its cores away. A holder that loses
 * its core makes the waiters park, so that run has more contention than the program. Only the
 * kernel's count decides, and never the result.
 */
final class StolenTime {
  /** A quiet host takes about half a percent, and a busy one up to 20% for tens of seconds. */
  private static final double MOST_SHARE = 0.02;

  private static final int MOST_TRIES = 5;

  /** Its place among the numbers of a line of {@code /proc/stat}. Those after it count twice. */
  private static final int STEAL = 7;

  /** Gives the line of {@code /proc/stat} that is for all cores. */
  interface Counters {
    String read() throws IOException;
  }

  private final Counters counters;
  private double share;

  StolenTime() {
    this(() -> Files.readAllLines(Path.of("/proc/stat")).get(0));
  }

  StolenTime(Counters counters) {
    this.counters = counters;
  }

  double avoid(Trial trial) throws IOException {
    for (int tries = 1; ; tries++) {
      long[] before = ticks();
      double result = trial.run();
      long[] after = ticks();
      long all = Arrays.stream(after).sum() - Arrays.stream(before).sum();
      share = (double) (after[STEAL] - before[STEAL]) / (double) Math.max(1, all);
      if (share <= MOST_SHARE || tries == MOST_TRIES) {
        return result;
      }
    }
  }

  /** Of the cores' time, in the trial that was kept. */
  double share() {
    return share;
  }

  private long[] ticks() throws IOException {
    return Arrays.stream(counters.read().split(" +"))
        .skip(1)
        .limit(STEAL + 1)
        .mapToLong(Long::parseLong)
        .toArray();
  }
}
