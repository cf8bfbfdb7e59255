package programs;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;

/** 100,000 virtual threads are alive at once. On one carrier, any pinning would hang them. */
public final class ManyVirtualThreads {
  private static final int THREADS = 100_000;
  private static final ReentrantLock LOCK = new ReentrantLock();
  private static int total;

  static void adds() {
    LOCK.lock();
    try {
      total++;
    } finally {
      LOCK.unlock();
    }
  }

  public static void main(String[] args) throws Exception {
    Method start = Thread.class.getMethod("startVirtualThread", Runnable.class);
    CountDownLatch all = new CountDownLatch(THREADS);
    Runnable work =
        () -> {
          adds();
          all.countDown();
          try {
            all.await();
          } catch (InterruptedException e) {
            throw new IllegalStateException(e);
          }
        };
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      threads.add((Thread) start.invoke(null, work));
    }
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println("total=" + total);
  }
}
