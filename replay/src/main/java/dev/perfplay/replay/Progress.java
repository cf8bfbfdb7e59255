package dev.perfplay.replay;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;

/** When each awaited step of a replay happened. For a release, this is the paper's END flag. */
final class Progress {
  private static final long PENDING = 0;
  private static final long PENDING_WITH_SLEEPERS = -1;

  /** Waking a parked thread takes longer than most hand-offs did, so short waits spin. */
  private static final long SPIN_NANOS = 5_000_000;

  private static final long YIELD_AFTER_NANOS = 3_000;

  private final AtomicLongArray doneAt;
  private final ConcurrentHashMap<Thread, Integer> sleepers = new ConcurrentHashMap<>();
  private final Pace pace;

  Progress(int steps, Pace pace) {
    doneAt = new AtomicLongArray(steps);
    this.pace = pace;
  }

  boolean isDone(int step) {
    return doneAt.get(step) > PENDING;
  }

  void done(int step, long nanos) {
    if (doneAt.getAndSet(step, Math.max(1, nanos)) == PENDING_WITH_SLEEPERS) {
      sleepers.forEach(
          (thread, awaited) -> {
            if (awaited == step) {
              LockSupport.unpark(thread);
            }
          });
    }
  }

  /** Waits for the step, and gives its time. A wait that is expected to be long does not spin. */
  long await(int step, boolean spin) {
    if (spin && !isDone(step)) {
      long began = pace.now();
      for (long spun = 0; spun < SPIN_NANOS && !isDone(step); spun = pace.now() - began) {
        // The awaited thread may be queued on this very core.
        pace.relax(spun > YIELD_AFTER_NANOS);
      }
    }
    if (!isDone(step)) {
      sleepers.put(Thread.currentThread(), step);
      doneAt.compareAndSet(step, PENDING, PENDING_WITH_SLEEPERS);
      while (!isDone(step)) {
        pace.park(Long.MAX_VALUE);
      }
      sleepers.remove(Thread.currentThread());
    }
    return doneAt.get(step);
  }
}
