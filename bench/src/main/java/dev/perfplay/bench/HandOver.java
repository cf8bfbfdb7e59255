package dev.perfplay.bench;

import java.util.concurrent.atomic.AtomicLong;

/** Times the way of a cache line from one core to another, which sets the price of contention. */
public final class HandOver {
  private static final long BATCH_NANOS = 1_000_000;
  private static final int BATCHES = 9;
  private static final int LOOKS_FOR_EACH_CLOCK = 4096;

  /** Two threads that share a core hand nothing over, so the batches wait for a second core. */
  private static final long LONGEST_NANOS = 200_000_000;

  private static final long FEWEST_TRIPS = 200;
  private static final long STOP = -1;

  /** Odd on its way out, and even on its way back. */
  private final AtomicLong ball = new AtomicLong();

  private HandOver() {}

  /** The nanoseconds one way, or NaN if no two cores were free. */
  public static double nanos() {
    if (Runtime.getRuntime().availableProcessors() == 1) {
      return Double.NaN;
    }
    HandOver game = new HandOver();
    Thread partner = new Thread(game::returnBall);
    partner.setDaemon(true);
    partner.start();
    try {
      return game.medianBatch();
    } finally {
      game.ball.set(STOP);
    }
  }

  private double medianBatch() {
    double[] batches = new double[BATCHES];
    long deadline = System.nanoTime() + LONGEST_NANOS;
    for (int done = 0; done < BATCHES; ) {
      long start = System.nanoTime();
      if (start - deadline > 0) {
        return Double.NaN;
      }
      long before = ball.get();
      while (System.nanoTime() - start < BATCH_NANOS) {
        serve();
      }
      long legs = ball.get() - before;
      if (legs >= 2 * FEWEST_TRIPS) {
        batches[done++] = (double) (System.nanoTime() - start) / (double) legs;
      }
    }
    return Stats.median(batches);
  }

  /** It returns after so many looks whether or not the partner runs. */
  private void serve() {
    for (int look = 0; look < LOOKS_FOR_EACH_CLOCK; look++) {
      long seen = ball.get();
      if (seen % 2 == 0) {
        ball.setRelease(seen + 1);
      }
    }
  }

  private void returnBall() {
    for (long seen = 0; seen != STOP; seen = ball.get()) {
      if (seen % 2 == 1) {
        ball.compareAndSet(seen, seen + 1);
      }
    }
  }
}
