package programs;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Two threads take one explicit lock as fast as they can, and print how often they did. */
public final class HotExplicitLock {
  private static final Lock LOCK = new ReentrantLock();
  private static long total;

  static void add() {
    LOCK.lock();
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
            add();
          }
        };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
    System.out.println(total);
  }
}
