package dev.perfplay.trace;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.StringTokenizer;

/**
 * Linux's count of the time of all cores, for a recorder to state {@link
 * TraceInfo#STOLEN_PERMILLE}. Both figures are 0 where it cannot be read.
 *
 * @param stolen the part for which a virtual machine's host ran something else
 */
public record CoreTicks(long all, long stolen) {
  private static final CoreTicks UNKNOWN = new CoreTicks(0, 0);

  /** Stolen time is the last that counts. The columns after it repeat parts of the first two. */
  private static final int COLUMNS = 8;

  private static final int LONGEST_LINE = 256;

  /** With fewer, one tick is over a percent. */
  private static final int FEWEST_TICKS = 100;

  public static CoreTicks now() {
    try (InputStream in = new FileInputStream("/proc/stat")) {
      return parse(new String(in.readNBytes(LONGEST_LINE), StandardCharsets.ISO_8859_1));
    } catch (IOException | SecurityException unreadable) {
      return UNKNOWN;
    }
  }

  static CoreTicks parse(String procStat) {
    StringTokenizer words = new StringTokenizer(procStat);
    if (words.countTokens() <= COLUMNS || !words.nextToken().equals("cpu")) {
      return UNKNOWN;
    }
    try {
      long all = 0;
      long last = 0;
      for (int column = 0; column < COLUMNS; column++) {
        last = Long.parseLong(words.nextToken());
        all += last;
      }
      return new CoreTicks(all, last);
    } catch (NumberFormatException fewerColumns) {
      return UNKNOWN;
    }
  }

  /** The stolen thousandths of the time since then, or 0 if that is unknown or too short. */
  public long stolenPermilleSince(CoreTicks earlier) {
    long passed = all - earlier.all;
    return earlier.all == 0 || passed < FEWEST_TICKS
        ? 0
        : Math.max(0, 1000 * (stolen - earlier.stolen) / passed);
  }
}
