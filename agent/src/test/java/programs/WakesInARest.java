package programs;

import java.lang.reflect.Field;
import java.util.concurrent.CountDownLatch;

/** One of two threads that lock wakes the main one twice, each time early in a thinned window. */
public final class WakesInARest {
  private static final int THINNED = 1;
  private static final CountDownLatch LATCH = new CountDownLatch(1);
  private static final Object MONITOR = new Object();
  private static boolean notified;
  private static long total;

  private WakesInARest() {}

  private static synchronized void add() {
    total++;
  }

  private static void awaitThinning() throws ReflectiveOperationException {
    Field window = Class.forName("java.perfplay.probe.Switches").getField("window");
    long earliest = System.nanoTime() + 300_000_000;
    while (System.nanoTime() - earliest < 0 || window.getInt(null) == THINNED) {
      add();
    }
    while (window.getInt(null) != THINNED) {
      add();
    }
  }

  private static void wake() {
    try {
      awaitThinning();
      LATCH.countDown();
      awaitThinning();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    synchronized (MONITOR) {
      notified = true;
      MONITOR.notifyAll();
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    Thread contender =
        new Thread(
            () -> {
              while (true) {
                add();
              }
            });
    contender.setDaemon(true);
    contender.start();
    new Thread(WakesInARest::wake).start();
    LATCH.await();
    synchronized (MONITOR) {
      while (!notified) {
        MONITOR.wait();
      }
    }
    System.out.println(total > 0);
  }
}
