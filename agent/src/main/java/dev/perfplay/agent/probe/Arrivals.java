package dev.perfplay.agent.probe;

/**
 * Numbers the arrivals at a latch or at one round of a barrier. Each arrival has its own token,
 * because an await follows only the latest signal of a token and a waiter must follow them all.
 */
final class Arrivals {
  /** A waiter follows this many of the latest arrivals, which are the ones that hold it up. */
  static final int FOLLOWED = 64;

  private static final int SLOTS = 1024;
  private static final int COUNT_BITS = 22;
  private static final long COUNT_MASK = (1L << COUNT_BITS) - 1;
  private static final long BASE = ArrayLayout.base(long[].class);

  /** Each holds a group and its count. Two live groups in one slot lose some order. */
  private static final long[] GROUPS = new long[SLOTS];

  private Arrivals() {}

  static long group(Object synchronizer, int round) {
    return (Tokens.of(synchronizer) << 10) | (round & 1023);
  }

  /** Counts one arrival, and gives its number. */
  static int arrive(long group) {
    while (true) {
      long seen = Memory.UNSAFE.getLongVolatile(GROUPS, address(group));
      long before = seen >>> COUNT_BITS == group ? seen & COUNT_MASK : 0;
      long next = group << COUNT_BITS | ((before + 1) & COUNT_MASK);
      if (Memory.UNSAFE.compareAndSetLong(GROUPS, address(group), seen, next)) {
        return (int) before;
      }
    }
  }

  static int count(long group) {
    long seen = Memory.UNSAFE.getLongVolatile(GROUPS, address(group));
    return seen >>> COUNT_BITS == group ? (int) (seen & COUNT_MASK) : 0;
  }

  private static long address(long group) {
    return BASE + (((group * 0x9E3779B97F4A7C15L) >>> 40) & (SLOTS - 1)) * Long.BYTES;
  }
}
