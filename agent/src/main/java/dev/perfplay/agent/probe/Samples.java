package dev.perfplay.agent.probe;

/** Deals out the samples of sites that are not known to be shared. */
public final class Samples {
  /** By then the thread that the recorder displaced has its core again. */
  private static final long RESERVED_NANOS = 1_000_000;

  /** The number of the thread that took each site's latest sample. */
  private static final int[] TAKER = new int[Sites.CAPACITY];

  /** When the recorder last gave sites more samples. */
  public static volatile long refilledAt;

  private Samples() {}

  /**
   * Says whether the thread gets a sample. A hot site runs out of them while the recorder is still
   * on one thread's core, so the last is kept a moment for another thread.
   */
  static boolean take(ThreadLog log, int site) {
    if (Sites.QUOTA[site] == 1
        && TAKER[site] == log.number
        && System.nanoTime() - refilledAt < RESERVED_NANOS) {
      return false;
    }
    TAKER[site] = log.number;
    useUp(site);
    return true;
  }

  static void useUp(int site) {
    if (--Sites.QUOTA[site] <= 0 && Sites.STATE[site] == Sites.SAMPLED) {
      Sites.STATE[site] = Sites.MUTED;
    }
  }
}
