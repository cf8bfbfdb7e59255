package dev.perfplay.agent.record;

/**
 * Notices new contention between timing windows, from how many threads are waiting for a lock. Some
 * always are on a busy machine, since a thread that is woken counts until it gets a core.
 */
final class WaitWatch {
  /** One pre-empted holder does not last for this many. */
  private static final int LOOKS_IN_A_ROW = 3;

  private static final int REMEMBERED_LOOKS = 100;

  private double usual;
  private int looks;
  private int unusualLooks;

  /** Takes one more look, and says whether the waiting has risen. */
  boolean seesRise(long waiters) {
    unusualLooks = waiters > 2 * usual + 0.5 ? unusualLooks + 1 : 0;
    looks = Math.min(looks + 1, REMEMBERED_LOOKS);
    usual += (waiters - usual) / looks;
    if (unusualLooks < LOOKS_IN_A_ROW) {
      return false;
    }
    unusualLooks = 0;
    return true;
  }
}
