package dev.perfplay.examples;

import java.util.Arrays;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * The paper's case 10, MySQL bug 60951. An UPDATE locks the whole table against a SELECT, although
 * the two use different columns.
 *
 * <p>The fix has a lock for each column.
 */
public final class E25UpdateAndSelect {
  private final long[] visits = new long[4];
  private final long[] names = {11, 22, 33, 44};
  private final ReadWriteLock visitsLock = new ReentrantReadWriteLock();
  private final ReadWriteLock namesLock;

  private E25UpdateAndSelect(boolean fixed) {
    namesLock = fixed ? new ReentrantReadWriteLock() : visitsLock;
  }

  private long update(int row) {
    visitsLock.writeLock().lock(); // expect: disjoint-write split
    try {
      visits[row] = Work.micros(60, visits[row]);
      return row;
    } finally {
      visitsLock.writeLock().unlock();
    }
  }

  private long select(int row) {
    namesLock.readLock().lock(); // expect: disjoint-write split
    try {
      return Work.micros(60, names[row]);
    } finally {
      namesLock.readLock().unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var table = new E25UpdateAndSelect(run.fixed());
    long sum =
        run.repeat(
            9_000,
            (thread, i) ->
                Work.micros(15, thread == 0 ? table.update(i % 4) : table.select(i % 4)));
    Run.printChecksum(sum + Arrays.stream(table.visits).sum());
  }
}
