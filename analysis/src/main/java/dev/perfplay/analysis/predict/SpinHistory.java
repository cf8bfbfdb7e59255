package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.HashSet;
import java.util.Set;

/**
 * Finds the wake-ups that the recorder caused. A JVM stops spinning for a monitor once spins fail,
 * as they do in an access window, and its waiters may then park for the rest of the run.
 */
final class SpinHistory {
  /** A shorter wait says nothing about how long waiters spin. */
  static final long LONG_WAIT = 4_000;

  /** Only a waiter that was spinning has the lock this soon after its release. */
  private static final long AT_ONCE = 2_000;

  /** A woken waiter can be lucky, but not this often in a row. */
  private static final int STEADY = 50;

  /** A monitor that spins has this many parks in a row too, as when its holder loses its core. */
  private static final int STRAY_PARKS = 2;

  /** Behind holds that have grown by more, waiters might park without the recorder too. */
  private static final double SAME_HOLD = 1.5;

  private static final int MOST_LOCKS = 256;

  /** A lock's latest run of waits that were spun out, which is kept once it is steady. */
  private static final class Streak {
    final Set<Timeline> waiters = new HashSet<>();
    int waits;
    long holds;
    long end;
    long parksSince;

    boolean steady() {
      return waits >= STEADY;
    }
  }

  private final Long2ObjectMap<Streak> streaks = new Long2ObjectOpenHashMap<>();
  private long lastAccessWindow = Long.MIN_VALUE;

  void inAccessWindow(long now) {
    lastAccessWindow = now;
  }

  /**
   * Takes note of a long wait, and gives the time for which the lock lay free only because of the
   * recorder.
   *
   * @param hold the length of the section that ended the wait
   * @param free how long after that section the waiter had the lock
   */
  long needlessWakeUp(long lock, Timeline waiter, long hold, long free, long now) {
    Streak streak = streaks.get(lock);
    if (streak != null && streak.steady() && streak.waiters.contains(waiter)) {
      streak.parksSince = free < AT_ONCE ? 0 : streak.parksSince + 1;
      boolean tipped =
          streak.parksSince > STRAY_PARKS
              && streak.end < lastAccessWindow
              && (double) hold * streak.waits <= SAME_HOLD * (double) streak.holds;
      return tipped ? Math.min(free, Costs.WAKE_UP) : 0;
    }
    // A new waiter may be more load than spinning can bear, so it has to be shown again.
    if (streak != null && (streak.steady() || free >= AT_ONCE)) {
      streaks.remove(lock);
    } else if (free < AT_ONCE) {
      extend(streak == null ? begin(lock) : streak, waiter, hold, now);
    }
    return 0;
  }

  private Streak begin(long lock) {
    if (streaks.size() >= MOST_LOCKS) {
      streaks.values().removeIf(streak -> !streak.steady());
    }
    Streak streak = new Streak();
    if (streaks.size() < MOST_LOCKS) {
      streaks.put(lock, streak);
    }
    return streak;
  }

  private static void extend(Streak streak, Timeline waiter, long hold, long now) {
    streak.waiters.add(waiter);
    streak.waits++;
    streak.holds += Math.min(hold, Costs.LONGEST_SPIN);
    streak.end = now;
  }
}
