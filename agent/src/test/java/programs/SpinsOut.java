package programs;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Two threads hold a monitor for about 7 µs, which HotSpot spins out. It prints whether any section
 * was lost.
 */
public final class SpinsOut {
  private static final long HOLD_NANOS = 7_000;
  private static final long RUN_NANOS = 2_500_000_000L;

  private final AtomicLong asked = new AtomicLong();
  private long state;
  private long sections;

  private static long stir(long value, int rounds) {
    for (int i = 0; i < rounds; i++) {
      value = value * 31 + (value >>> 7) + 1;
    }
    return value;
  }

  synchronized long step(int rounds) {
    sections++;
    state = stir(state, rounds);
    return state;
  }

  private int roundsForAHold() {
    long best = Long.MAX_VALUE;
    for (int i = 0; i < 30_000; i++) {
      long start = System.nanoTime();
      step(2000);
      best = Math.min(best, System.nanoTime() - start);
    }
    sections = 0;
    return (int) (2000 * HOLD_NANOS / best);
  }

  private void contend(int rounds) {
    for (long start = System.nanoTime(); System.nanoTime() - start < RUN_NANOS; ) {
      asked.addAndGet(stir(step(rounds), rounds / 8) == 0 ? 2 : 1);
    }
  }

  public static void main(String[] args) throws InterruptedException {
    SpinsOut shared = new SpinsOut();
    int rounds = shared.roundsForAHold();
    Thread other = new Thread(() -> shared.contend(rounds));
    other.start();
    shared.contend(rounds);
    other.join();
    System.out.println("lost=" + (shared.asked.get() - shared.sections));
  }
}
