package dev.perfplay.replay;

import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.StampedLock;

/** A lock of the program, or the auxiliary lock of a section. */
final class RealLock {
  private static final long RETRY_MILLIS = 100;

  private final StampedLock lock = new StampedLock();

  /** When it was last let go, on the replay's clock. */
  volatile long releasedAt;

  boolean tryLock(boolean shared) {
    return (shared ? lock.tryReadLock() : lock.tryWriteLock()) != 0;
  }

  /**
   * Blocks in rounds, so that it sees a cancellation and no reader is kept behind a stuck writer.
   */
  void lock(boolean shared, Pace pace) {
    if (tryLock(shared)) {
      return;
    }
    pace.countAwake(-1);
    try {
      var side = shared ? lock.asReadLock() : lock.asWriteLock();
      while (!side.tryLock(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
        pace.throwIfCancelled();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } finally {
      pace.countAwake(1);
    }
  }

  void unlock(boolean shared) {
    if (!(shared ? lock.tryUnlockRead() : lock.tryUnlockWrite())) {
      throw new IllegalMonitorStateException();
    }
  }
}
