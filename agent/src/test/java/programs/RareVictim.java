package programs;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * One thread takes two locks so often that it gets all of their sites' samples. Another asks for
 * each just once, and has to wait.
 */
public final class RareVictim {
  private static final Object MONITOR = new Object();
  private static final Lock LOCK = new ReentrantLock();

  private static void nothing() {}

  private static void underMonitor(Runnable section) {
    synchronized (MONITOR) {
      section.run();
    }
  }

  private static void underLock(Runnable section) {
    LOCK.lock();
    try {
      section.run();
    } finally {
      LOCK.unlock();
    }
  }

  private static void repeat(long millis, Runnable step) {
    for (long end = System.nanoTime() + millis * 1_000_000; System.nanoTime() < end; ) {
      step.run();
    }
  }

  private static void useBoth() {
    underMonitor(RareVictim::nothing);
    underLock(RareVictim::nothing);
  }

  public static void main(String[] args) throws InterruptedException {
    Thread[] victims = {
      new Thread(() -> underMonitor(RareVictim::nothing)),
      new Thread(() -> underLock(RareVictim::nothing))
    };
    Runnable keepThemOut =
        () -> {
          victims[0].start();
          victims[1].start();
          repeat(300, RareVictim::nothing);
        };
    repeat(500, RareVictim::useBoth);
    underMonitor(() -> underLock(keepThemOut));
    repeat(300, RareVictim::useBoth);
  }
}
