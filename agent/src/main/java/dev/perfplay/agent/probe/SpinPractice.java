package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Gives a monitor its spinning back. HotSpot spins the longer for a monitor, the more often that
 * has worked, so its contenders pass it to and fro for a moment with nothing to do inside.
 *
 * <p>A thread joins only where it was about to take that monitor, so it waits for nothing that it
 * would not have waited for anyway.
 */
public final class SpinPractice {
  /** About 40 spins that work restore the longest spin, but not every hand-over needs one. */
  private static final int HAND_OVERS = 400;

  /** A monitor that has given up still spins for a few hundred nanoseconds. */
  private static final int MOST_PAUSES = 4;

  private static volatile @Nullable SpinPractice current;

  private final int lockId;
  private final long deadline;
  private @Nullable ThreadLog lastHolder;
  private volatile int handOvers;

  private SpinPractice(int lockId, long deadline) {
    this.lockId = lockId;
    this.deadline = deadline;
  }

  public static void begin(int lockId, long deadline) {
    current = new SpinPractice(lockId, deadline);
  }

  public static boolean goesOn() {
    SpinPractice practice = current;
    return practice != null && practice.isUnfinished();
  }

  public static void end() {
    current = null;
  }

  /** Called before a thread asks for a shared monitor. */
  static void offer(ThreadLog log, Object monitor, int site) {
    SpinPractice practice = current;
    if (practice != null) {
      practice.join(log, monitor, site);
    }
  }

  @DontInline
  private void join(ThreadLog log, Object monitor, int site) {
    if (log.virtual
        || !isUnfinished()
        || log.held.anyCounted()
        || log.lockIds.of(monitor, site, log).id != lockId
        || Thread.holdsLock(monitor)) {
      return;
    }
    long since = System.nanoTime();
    for (int turn = 0; isUnfinished(); turn++) {
      takeTurn(log, monitor, turn % MOST_PAUSES);
    }
    Pauses.report(log, since);
  }

  private boolean isUnfinished() {
    return handOvers < HAND_OVERS && System.nanoTime() - deadline < 0;
  }

  @DontInline
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the monitor's holder writes it.
  private void takeTurn(ThreadLog log, Object monitor, int pauses) {
    synchronized (monitor) {
      if (lastHolder != log) {
        lastHolder = log;
        handOvers++;
      }
      for (int i = 0; i < pauses; i++) {
        Thread.onSpinWait();
      }
    }
  }
}
