package dev.perfplay.analysis.predict;

/** What locks cost on current hardware, in nanoseconds, where a trace cannot tell. */
final class Costs {
  /** Taking and releasing a free lock that is in this core's cache, unless a trace says less. */
  static final double FREE_LOCK = 10;

  /** Fetching a lock from the core that held it last. */
  static final double TRANSFER = 60;

  /** Counting one section, unless a trace says otherwise. */
  static final long COUNTING = 6;

  /** The least that a hand-over costs: a core overlaps much of a transfer with other work. */
  static final double LEAST_HAND_OVER = 15;

  /** The most that a hand-over costs outside the timed wait: the lock and its data change cores. */
  static final double HAND_OVER_LIMIT = 100;

  /** The same between cores that share no cache. */
  static final double FAR_HAND_OVER_LIMIT = 500;

  /** A wait burns CPU for about this long, spinning or going to sleep and waking. */
  static final long SPIN = 8_000;

  /** A JVM learns for each monitor whether to spin, for holds up to about this long. */
  static final long LONGEST_SPIN = 50_000;

  /** Waking a parked waiter, which the releasing thread pays outside any timed wait. */
  static final double WAKE = 5_000;

  /** The same at worst, as in a virtual machine whose other core has halted. */
  static final double WAKE_LIMIT = 15_000;

  /** A woken thread that takes longer than this to run was waiting for a core. */
  static final long WAKE_UP = 60_000;

  private Costs() {}
}
