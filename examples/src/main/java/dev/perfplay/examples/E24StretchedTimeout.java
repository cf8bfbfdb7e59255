package dev.perfplay.examples;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The paper's case 9, MySQL bug 68573. A query waits a fixed time for the busy query cache and then
 * goes on without it. Each waiter must take the mutex again to give up, so with several of them the
 * timeout stretches.
 *
 * <p>The fix reads the status as a volatile and waits without the mutex.
 */
public final class E24StretchedTimeout {
  private static final long TIMEOUT_NANOS = 50_000;

  private final Lock guard = new ReentrantLock();
  private final Condition statusChanged = guard.newCondition();
  private volatile int status = 1;

  private E24StretchedTimeout() {}

  private long giveUp(int query) {
    return Work.micros(400, query + (long) status);
  }

  private long tryCache(int query) throws InterruptedException {
    guard.lock();
    try {
      boolean inTime = true;
      while (status != 0 && inTime) {
        inTime = statusChanged.awaitNanos(TIMEOUT_NANOS) > 0; // expect: read-read share
      }
      return giveUp(query);
    } finally {
      guard.unlock();
    }
  }

  private long tryCacheFixed(int query) {
    if (status != 0) {
      LockSupport.parkNanos(TIMEOUT_NANOS);
    }
    return giveUp(query);
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var cache = new E24StretchedTimeout();
    Run.printChecksum(
        run.repeat(1_500, (thread, i) -> run.fixed() ? cache.tryCacheFixed(i) : cache.tryCache(i)));
  }
}
