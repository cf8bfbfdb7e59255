package dev.perfplay.bench.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;

/** Computation of a given length, and threads to do it on. */
final class Work {
  /** Results go here, so that the compiler cannot drop their computation. */
  static volatile long sink;

  private Work() {}

  /** Computes for about {@code nanos} on a 3.2 GHz core, and touches no memory. */
  static long spin(long seed, long nanos) {
    long state = seed;
    for (int steps = (int) (nanos * 4 / 5); steps > 0; steps--) {
      state = state * 0x9E3779B97F4A7C15L + ((state >>> 29) | 1);
    }
    return state;
  }

  /** As {@link #spin}, for half to one and a half times as long, since real work varies. */
  static long about(long seed, long nanos) {
    return spin(seed, nanos / 2 + (((seed >>> 54) * nanos) >> 10));
  }

  /** As {@link #spin}, in short calls, which the JIT compiles early. */
  static long lengthy(long seed, long nanos) {
    long state = seed;
    for (long left = nanos; left > 0; left -= 10_000) {
      state = spin(state, Math.min(left, 10_000));
    }
    return state;
  }

  static void sleep(long nanos) {
    long end = System.nanoTime() + nanos;
    for (long left = nanos; left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }

  static long repeat(Step step, int worker, long seed, int steps) {
    long state = seed;
    for (int i = 0; i < steps; i++) {
      state = step.run(worker, state);
    }
    return state;
  }

  /** Starts a thread whose failure ends the program. */
  static Thread start(String name, Callable<Long> body) {
    Thread thread =
        new Thread(
            () -> {
              try {
                sink = body.call();
              } catch (Exception e) {
                System.err.println(name + " failed: " + e);
                Runtime.getRuntime().halt(1);
              }
            },
            name);
    thread.start();
    return thread;
  }

  interface Worker {
    long run(int worker) throws Exception;
  }

  /** Runs {@code body} on each of {@code count} new threads, and waits for them. */
  static void inParallel(int count, Worker body) throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int worker = i;
      threads.add(start("worker-" + worker, () -> body.run(worker)));
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
