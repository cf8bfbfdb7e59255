package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/** The latest signals of recent tokens. A token that is forgotten turns its waits into sleeps. */
final class Tokens {
  private static final int SLOTS = 1 << 16;
  private static final int LONGEST_CHAIN = 64;

  private final long[] tokens = new long[SLOTS];
  private final @Nullable Signal[] latest = new Signal[SLOTS];
  private final boolean[] awaited = new boolean[SLOTS];

  void signal(long token, Timeline thread, long time) {
    int slot = slot(token);
    Signal earlier = tokens[slot] == token && !awaited[slot] ? latest[slot] : null;
    if (earlier != null && earlier.thread() == thread) {
      earlier = earlier.earlier();
    }
    latest[slot] =
        earlier == null || earlier.depth() == LONGEST_CHAIN
            ? new Signal(thread, time)
            : new Signal(thread, time, earlier, earlier.depth() + 1);
    tokens[slot] = token;
    awaited[slot] = false;
  }

  /** The token's latest signal, chained to the others since it was last awaited. */
  @Nullable Signal await(long token) {
    int slot = slot(token);
    if (tokens[slot] != token) {
      return null;
    }
    awaited[slot] = true;
    return latest[slot];
  }

  private static int slot(long token) {
    return (int) HashCommon.mix(token) & (SLOTS - 1);
  }
}
