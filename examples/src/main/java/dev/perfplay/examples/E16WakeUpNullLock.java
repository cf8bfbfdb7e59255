package dev.perfplay.examples;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The paper's case 1. A condition wait takes its lock again before it returns, and what follows
 * touches nothing shared.
 *
 * <p>The fix lets go of the lock as soon as the wait is over.
 */
public final class E16WakeUpNullLock {
  private static final int PAUSE_MICROS = 20;

  private E16WakeUpNullLock() {}

  // A pause may end early without harm, so the wait needs no loop.
  @SuppressWarnings("WaitNotInLoop")
  private static long pauseThenWork(Lock lock, Condition tick, int job, boolean fixed)
      throws InterruptedException {
    lock.lock();
    try {
      tick.await(PAUSE_MICROS, TimeUnit.MICROSECONDS); // expect: null-lock remove
      if (!fixed) {
        return Work.micros(400, job);
      }
    } finally {
      lock.unlock();
    }
    return Work.micros(400, job);
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    Lock lock = new ReentrantLock();
    Condition tick = lock.newCondition();
    Run.printChecksum(run.repeat(1_500, (thread, i) -> pauseThenWork(lock, tick, i, run.fixed())));
  }
}
