package dev.perfplay.examples;

import java.util.concurrent.CountDownLatch;

/**
 * Readers pass through a lock and touch nothing inside it, so it looks needless. Yet it is all that
 * keeps them from reading the settings before they are loaded, which {@code perfplay races} shows.
 *
 * <p>The fix says what is meant, with a latch.
 */
public final class E11HiddenRace {
  private final Object gate = new Object();
  private final CountDownLatch loading = new CountDownLatch(1);
  private final CountDownLatch loaded = new CountDownLatch(1);
  private long settings;

  private E11HiddenRace() {}

  private long load(int micros) {
    synchronized (gate) {
      loading.countDown();
      settings = Work.micros(micros, 1); // expect: race settings
    }
    loaded.countDown();
    return 0;
  }

  private long use(boolean fixed) throws InterruptedException {
    (fixed ? loaded : loading).await();
    long warmUp;
    synchronized (gate) {
      warmUp = Work.micros(100, 2);
    }
    return warmUp + settings; // expect: race settings
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var service = new E11HiddenRace();
    int micros = run.scaled(50_000);
    Run.printChecksum(
        run.once((thread, i) -> thread == 0 ? service.load(micros) : service.use(run.fixed())));
  }
}
