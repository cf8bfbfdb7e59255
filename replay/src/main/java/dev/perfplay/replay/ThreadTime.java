package dev.perfplay.replay;

/**
 * Where one thread of a replay stands in time.
 *
 * <p>The recorded work includes the program's own accesses and free locks, so what the replay
 * spends on those comes out of the thread's next work. If another thread waits for it meanwhile,
 * that delay counts. A stall, in which the machine ran something else, does not: the recording has
 * its own stalls, so the thread and those that it held up make that time up.
 */
final class ThreadTime {
  /** A spinning thread that is later than this was not running. */
  private static final long STALL_NANOS = 2_000;

  private final Pace pace;

  /** When the current step should happen. */
  private long due;

  /** How late it was at the last reading of the clock, and how much of that came from stalls. */
  private long late;

  private long stalled;

  ThreadTime(Pace pace) {
    this.pace = pace;
  }

  /** The time of the current step, for those who wait for it. */
  long reached() {
    return due + late - stalled;
  }

  void work(long nanos) {
    due += nanos;
    long now = pace.now();
    arrive(now < due ? pace.workUntil(due) : now, now < due);
  }

  void rest(long nanos) {
    due += nanos;
    restUntilDue(false);
  }

  /** Follows a step of another thread, which happened at {@code freed}. */
  void follow(long freed, long handOff, boolean waited) {
    if (freed > due) {
      due = freed + handOff;
    }
    restUntilDue(waited);
  }

  /** Goes on no earlier than this, with nothing to make up from before. */
  void notBefore(long nanos) {
    long step = Math.max(0, nanos - due);
    due += step;
    late = Math.max(0, late - step);
    stalled = Math.min(stalled, late);
  }

  /** Adds the time since that reading of the clock, for work that the program did not have. */
  void charge(long since) {
    due += Math.max(0, pace.now() - since - pace.readingNanos);
  }

  private void restUntilDue(boolean waited) {
    long now = pace.now();
    arrive(now < due ? pace.restUntil(due) : now, waited || now < due);
  }

  private void arrive(long now, boolean wasReady) {
    late = now - due;
    if (wasReady) {
      stalled = late > STALL_NANOS ? late : 0;
    } else {
      stalled = Math.min(stalled, late);
    }
  }
}
