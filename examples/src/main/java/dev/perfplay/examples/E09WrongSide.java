package dev.perfplay.examples;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * A routing table has a read-write lock, and one of its two queries takes the write side.
 *
 * <p>The fix takes the read side.
 */
public final class E09WrongSide {
  private final ReadWriteLock table = new ReentrantReadWriteLock();
  private final int[] nextHop = {3, 1, 4, 1, 5, 9, 2, 6};

  private E09WrongSide() {}

  private long route(Lock side, int address) {
    side.lock(); // expect: read-read share
    try {
      return Work.micros(40, nextHop[address % nextHop.length]);
    } finally {
      side.unlock();
    }
  }

  private int firstHop() {
    table.readLock().lock();
    try {
      return nextHop[0];
    } finally {
      table.readLock().unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var router = new E09WrongSide();
    Lock side = run.fixed() ? router.table.readLock() : router.table.writeLock();
    Run.Operation forward =
        (thread, i) -> Work.micros(10, i % 16 == 0 ? router.firstHop() : router.route(side, i));
    Run.printChecksum(run.repeat(14_000, forward));
  }
}
