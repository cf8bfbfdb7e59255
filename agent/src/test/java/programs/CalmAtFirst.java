package programs;

import dev.perfplay.marks.Marks;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;

/**
 * A program of many classes, whose two threads are busy with signals and hardly wait. Then one
 * holds a lock for most of a second, while the other wants it.
 */
public final class CalmAtFirst {
  private static final long CALM_NANOS = 5_000_000_000L;
  private static final Object LOCK = new Object();

  private static void beBusy(long until) {
    while (System.nanoTime() - until < 0) {
      new CountDownLatch(1).countDown();
    }
  }

  private static void hold() {
    synchronized (LOCK) {
      beBusy(System.nanoTime() + 800_000_000);
    }
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    ManyClasses.load(1000);
    long calmUntil = System.nanoTime() + CALM_NANOS;
    Thread other =
        new Thread(
            () -> {
              beBusy(calmUntil);
              hold();
            });
    other.start();
    beBusy(calmUntil);
    Marks.mark("contended");
    hold();
    other.join();
  }
}
