package dev.perfplay.agent.record;

/**
 * How much waiting is worth an access window. The JIT makes up for one in a second in a small
 * program and in half a minute in a server, so the price grows with the program.
 */
final class AccessPrice {
  /** The share of the active threads' time that a lock must waste in a small program. */
  private static final double LEAST_SHARE = 0.0015;

  private static final double SMALL_PROGRAM_CLASSES = 200;
  private static final double HIGH_FACTOR = 5;
  private static final double HIGHEST_FACTOR = 20;

  /** In a small program, wasting this share of one thread is always enough. */
  private static final double ALWAYS_ENOUGH = 0.1;

  private final double factor;
  private final double share;

  AccessPrice(int ownClasses, int activeThreads, int earlierWindows, boolean eager) {
    factor = factorAt(ownClasses);
    double premium = eager ? 1 : factor;
    double asked = LEAST_SHARE * premium * Math.max(2, activeThreads) * Math.pow(3, earlierWindows);
    share = Math.min(asked, ALWAYS_ENOUGH * Math.sqrt(premium));
  }

  static boolean isHighAt(int ownClasses) {
    return factorAt(ownClasses) > HIGH_FACTOR;
  }

  private static double factorAt(int ownClasses) {
    return Math.max(1, Math.min(HIGHEST_FACTOR, Math.pow(ownClasses / SMALL_PROGRAM_CLASSES, 2)));
  }

  /** How many times a small program's price this is. */
  double factor() {
    return factor;
  }

  boolean isHigh() {
    return factor > HIGH_FACTOR;
  }

  /** The share of one thread's time that a lock must waste for a window to begin. */
  double shareToBegin() {
    return share;
  }

  /** The share for another lock to be traced in the same window. */
  double shareToJoin() {
    return isHigh() ? share / 2 : share / 10;
  }
}
