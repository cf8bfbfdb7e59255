package programs;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Two threads lock for long enough that their hot sites rest, one of them inside a wrapper, with a
 * rare site in between. Then they deadlock at a hot one. It prints how often the rare site ran in
 * the second half.
 */
public final class LongAndHot {
  private static final long HALF_NANOS = 4_500_000_000L;
  private static final long RARE_NANOS = 50_000_000;
  private static final Lock[] LOCKS = {new ReentrantLock(), new ReentrantLock()};
  private static final AtomicLong RARE_SECTIONS = new AtomicLong();
  private static final CountDownLatch HOLDING = new CountDownLatch(2);
  private static final CountDownLatch DONE = new CountDownLatch(2);

  static void hot(Lock lock) {
    lock.lock();
    try {
      Thread.onSpinWait();
    } finally {
      lock.unlock();
    }
  }

  private record Wrapper(Lock inner) {
    void lock() {
      inner.lock();
    }
  }

  static void throughWrapper(Wrapper wrapper) {
    wrapper.lock();
    wrapper.inner.unlock();
  }

  static void rare() {
    LOCKS[0].lock();
    try {
      RARE_SECTIONS.incrementAndGet();
    } finally {
      LOCKS[0].unlock();
    }
  }

  static void work(int own, long start) {
    long nextRare = start + HALF_NANOS;
    for (long now = start; now - start < 2 * HALF_NANOS; now = System.nanoTime()) {
      hot(LOCKS[0]);
      throughWrapper(new Wrapper(LOCKS[0]));
      if (now - nextRare > 0) {
        nextRare = now + RARE_NANOS;
        rare();
      }
    }
    meet(DONE);
    LOCKS[own].lock();
    meet(HOLDING);
    hot(LOCKS[1 - own]);
  }

  static void meet(CountDownLatch latch) {
    latch.countDown();
    while (latch.getCount() > 0) {
      Thread.onSpinWait();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    long start = System.nanoTime();
    Thread first = new Thread(() -> work(0, start));
    Thread second = new Thread(() -> work(1, start));
    first.start();
    second.start();
    HOLDING.await();
    while (first.getState() != Thread.State.WAITING || second.getState() != Thread.State.WAITING) {
      Thread.sleep(100);
    }
    System.out.println(RARE_SECTIONS);
    System.exit(0);
  }
}
