package dev.perfplay.agent.record;

/**
 * Notices a site at which threads wait in window after window. A large program is timed so seldom
 * that a mean which is proof against chance would take a minute to show that.
 */
final class HeavyWaiting {
  /** Of one thread's time. No lock has to waste more to earn probes. */
  private static final double HEAVY = 0.5;

  /** A pre-empted holder does as much to one window, and a warm-up to a second of them. */
  private static final int FEWEST_WINDOWS = 10;

  private static final long SHORTEST_NANOS = 3_000_000_000L;

  private int windows;
  private long since;
  private boolean lasting;

  void add(double share, long now) {
    windows = share >= HEAVY ? windows + 1 : 0;
    since = windows == 1 ? now : since;
    lasting = windows >= FEWEST_WINDOWS && now - since >= SHORTEST_NANOS;
  }

  /** The share of one thread's time that the site surely wastes. */
  double provenShare() {
    return lasting ? HEAVY : 0;
  }
}
