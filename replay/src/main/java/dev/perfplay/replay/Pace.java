package dev.perfplay.replay;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * The clock of one replay, and the ways to let time pass on it. Work is a busy loop calibrated
 * against this clock, so it does not depend on the processor's speed at the moment.
 */
final class Pace {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** A sleep ends this early, and the rest is spun, because the kernel wakes threads late. */
  private static final long WAKE_UP_NANOS = 200_000;

  private static final long LONGEST_PARK_NANOS = 100_000_000;

  private final AtomicInteger awake = new AtomicInteger();
  private long origin;
  private volatile boolean cancelled;

  /** What one reading of the clock adds to a stretch that is measured. */
  final long readingNanos = measureReading();

  /** Sets time 0 so far ahead. It must come before the threads read the clock. */
  void startIn(long nanos) {
    origin = System.nanoTime() + nanos;
  }

  long now() {
    return System.nanoTime() - origin;
  }

  /** Keeps the processor busy until then, and gives the time at which it stopped. */
  long workUntil(long due) {
    long now = now();
    while (now < due) {
      relax(false);
      now = now();
    }
    return now;
  }

  long restUntil(long due) {
    for (long left = due - now(); left > 2 * WAKE_UP_NANOS; left = due - now()) {
      park(left - WAKE_UP_NANOS);
    }
    return workUntil(due);
  }

  /** One turn of a busy loop. With more threads than cores, it lets the others keep their times. */
  @SuppressWarnings("ThreadPriorityCheck")
  void relax(boolean giveWay) {
    throwIfCancelled();
    if (giveWay || awake.getOpaque() > CORES) {
      Thread.yield();
    }
  }

  void park(long nanos) {
    throwIfCancelled();
    countAwake(-1);
    LockSupport.parkNanos(Math.min(nanos, LONGEST_PARK_NANOS));
    countAwake(1);
  }

  void countAwake(int change) {
    awake.addAndGet(change);
  }

  void cancel() {
    cancelled = true;
  }

  void throwIfCancelled() {
    if (cancelled) {
      throw new CancellationException();
    }
  }

  private static long measureReading() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 1_000; i++) {
      long before = System.nanoTime();
      least = Math.min(least, System.nanoTime() - before);
    }
    return least;
  }
}
