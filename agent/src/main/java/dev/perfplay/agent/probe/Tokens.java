package dev.perfplay.agent.probe;

/**
 * The tokens by which signals and awaits meet. Those of short-lived things are folded into a small
 * range, so that an analysis can remember them all.
 */
public final class Tokens {
  private static final long THREAD = 1L << 56;
  private static final long FUTURE = 2L << 56;
  private static final long ITEM = 3L << 56;
  private static final long ARRIVAL = 4L << 56;
  private static final long VARIABLE = 5L << 56;

  private Tokens() {}

  static long of(Object object) {
    return System.identityHashCode(object);
  }

  static long ofThread(ThreadLog log) {
    return THREAD | log.number;
  }

  static long ofFuture(Object future) {
    return FUTURE | (of(future) & 0xfffff);
  }

  static long ofItem(Object queue, Object item) {
    return ITEM | of(queue) << 14 | (of(item) & 0x3fff);
  }

  static long ofArrival(long group, int arrival) {
    return ARRIVAL | group << 6 | (arrival & 63);
  }

  public static long ofVariable(int object, long slot) {
    return VARIABLE | (long) object << 24 | (slot & 0xffffff);
  }
}
