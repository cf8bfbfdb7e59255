package dev.perfplay.examples;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Producers and consumers share a bounded buffer with two conditions, and seal every step into an
 * audit trail. A wait for a condition is not contention; the wait for the lock is, and it is
 * needed.
 *
 * <p>It runs an even number of threads, and at least four. There is no fix.
 */
public final class E10BoundedBuffer {
  private static final int CAPACITY = 64;

  private final Lock lock = new ReentrantLock();
  private final Condition notFull = lock.newCondition();
  private final Condition notEmpty = lock.newCondition();
  private int stock;
  private long audit = 1;

  private E10BoundedBuffer() {}

  private void put() throws InterruptedException {
    lock.lock(); // expect: true-conflict none
    try {
      while (stock == CAPACITY) {
        notFull.await();
      }
      stock++;
      audit = Work.micros(20, audit);
      notEmpty.signal();
    } finally {
      lock.unlock();
    }
  }

  private void take() throws InterruptedException {
    lock.lock(); // expect: true-conflict none
    try {
      while (stock == 0) {
        notEmpty.await();
      }
      stock--;
      audit = Work.micros(20, audit);
      notFull.signal();
    } finally {
      lock.unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run asked = Run.of(args);
    // One producer and one consumer on one core would take turns, and never wait for the lock.
    int threads = Math.max(4, asked.threads() + asked.threads() % 2);
    Run run = new Run(asked.fixed(), threads, asked.size());
    var buffer = new E10BoundedBuffer();
    Run.Operation step =
        (thread, i) -> {
          if (thread % 2 == 0) {
            buffer.put();
          } else {
            buffer.take();
          }
          return Work.micros(10, i);
        };
    long sum = run.repeat(25_000, step);
    Run.printChecksum(sum + buffer.audit);
  }
}
