package programs;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.concurrent.atomic.LongAdder;

/**
 * Two threads take one lock inside another, and also by itself. The inner section makes a reference
 * to a shared queue and clears it, so that only a stray copy of it could ever be enqueued.
 */
public final class Nests {
  private static final Object OUTER = new Object();
  private static final Object INNER = new Object();
  private static final ReferenceQueue<Object> QUEUE = new ReferenceQueue<>();
  private static final LongAdder ROUNDS = new LongAdder();
  private static final ThreadLocal<Reference<Object>> MADE = new ThreadLocal<>();

  private static long outerCount;
  private static long innerCount;
  private static Reference<Object> latest;

  private Nests() {}

  static void outer(Object referent) {
    synchronized (OUTER) {
      outerCount++;
      inner(referent);
    }
  }

  static void inner(Object referent) {
    synchronized (INNER) {
      innerCount++;
      latest = new PhantomReference<>(referent, QUEUE);
      MADE.set(latest);
    }
  }

  private static void work() {
    for (long end = System.nanoTime() + 1_500_000_000; System.nanoTime() < end; ) {
      Object referent = new Object();
      try {
        outer(referent);
        MADE.get().clear();
        inner(referent);
        MADE.get().clear();
      } finally {
        Reference.reachabilityFence(referent);
      }
      ROUNDS.increment();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Thread other = new Thread(Nests::work);
    other.start();
    work();
    other.join();
    System.gc();
    System.out.println(
        "each once: " + (outerCount == ROUNDS.sum() && innerCount == 2 * outerCount));
    System.out.println("enqueued: " + QUEUE.remove(100));
  }
}
