package dev.perfplay.trace;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.StringTokenizer;

/**
 * Linux's count of the time of all the machine's cores, from which a recorder states what else used
 * them. All figures are 0 where it cannot be read.
 *
 * @param idle the part in which a core had nothing to run
 * @param stolen the part for which a virtual machine's host ran something else
 * @param readAt by {@link System#nanoTime}
 */
public record CoreTicks(long all, long idle, long stolen, int cores, long readAt) {
  private static final CoreTicks UNKNOWN = new CoreTicks(0, 0, 0, 0, 0);

  // Columns of /proc/stat. Those after the stolen time repeat parts of the first two.
  private static final int IDLE = 3;
  private static final int IO_WAIT = 4;
  private static final int STOLEN = 7;

  /** With fewer, one tick is over a percent. */
  private static final int FEWEST_TICKS = 100;

  public static CoreTicks now() {
    try (InputStream in = new FileInputStream("/proc/stat")) {
      return parse(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1), System.nanoTime());
    } catch (IOException | SecurityException unreadable) {
      return UNKNOWN;
    }
  }

  static CoreTicks parse(String procStat, long readAt) {
    String[] lines = procStat.split("\n", -1);
    StringTokenizer words = new StringTokenizer(lines[0]);
    if (words.countTokens() < STOLEN + 2 || !words.nextToken().equals("cpu")) {
      return UNKNOWN;
    }
    long[] columns = new long[STOLEN + 1];
    long all = 0;
    try {
      for (int i = 0; i < columns.length; i++) {
        columns[i] = Long.parseLong(words.nextToken());
        all += columns[i];
      }
    } catch (NumberFormatException anotherLayout) {
      return UNKNOWN;
    }
    int cores = 0;
    for (String line : lines) {
      cores += line.startsWith("cpu") && !line.startsWith("cpu ") ? 1 : 0;
    }
    return cores == 0
        ? UNKNOWN
        : new CoreTicks(all, columns[IDLE] + columns[IO_WAIT], columns[STOLEN], cores, readAt);
  }

  /**
   * {@link TraceInfo#STOLEN_PERMILLE} and {@link TraceInfo#IDLE_NANOS}, or neither if the time
   * since then is unknown or too short.
   */
  public Map<String, String> propertiesSince(CoreTicks earlier) {
    long passed = all - earlier.all;
    if (earlier.all == 0 || passed < FEWEST_TICKS) {
      return Map.of();
    }
    double idleCores = (double) Math.max(0, idle - earlier.idle) * cores / (double) passed;
    return Map.of(
        TraceInfo.STOLEN_PERMILLE,
        Long.toString(Math.round(1000 * stolenShareSince(earlier))),
        TraceInfo.IDLE_NANOS,
        Long.toString(Math.round(idleCores * (double) (readAt - earlier.readAt))));
  }

  public double stolenShareSince(CoreTicks earlier) {
    return (double) Math.max(0, stolen - earlier.stolen) / (double) Math.max(1, all - earlier.all);
  }
}
