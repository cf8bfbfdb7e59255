package dev.perfplay.replay;

import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.StampedLock;

/**
 * A lock of the program, or the auxiliary lock of a section. As one object, it is one cache miss.
 */
final class RealLock extends StampedLock {
  private static final long serialVersionUID = 1;
  private static final long RETRY_MILLIS = 100;

  /** When it was last let go, on the replay's clock. */
  volatile long releasedAt;

  boolean tryLock(boolean shared) {
    return (shared ? tryReadLock() : tryWriteLock()) != 0;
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
      var side = shared ? asReadLock() : asWriteLock();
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

  void release(boolean shared) {
    if (!(shared ? tryUnlockRead() : tryUnlockWrite())) {
      throw new IllegalMonitorStateException();
    }
  }
}
