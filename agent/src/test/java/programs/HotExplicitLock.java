package programs;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Two threads take one explicit lock as fast as they can, and print how often they did. With an
 * argument they take it through a method reference.
 */
public final class HotExplicitLock {
  private static final Lock LOCK = new ReentrantLock();
  private static final Runnable ENTER = LOCK::lock;
  private static long total;

  static void add() {
    LOCK.lock();
    try {
      total++;
    } finally {
      LOCK.unlock();
    }
  }

  static void addByReference() {
    ENTER.run();
    try {
      total++;
    } finally {
      LOCK.unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    long end = System.nanoTime() + 3_000_000_000L;
    Runnable work =
        () -> {
          while (System.nanoTime() - end < 0) {
            if (args.length == 0) {
              add();
            } else {
              addByReference();
            }
          }
        };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
    System.out.println(total);
  }
}
