package dev.perfplay.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The arguments that all examples take, and their threads.
 *
 * @param fixed whether to run the form that has the remedy applied
 * @param threads how many threads use the lock
 * @param size multiplies the number of operations
 */
record Run(boolean fixed, int threads, double size) {
  /** One operation of one thread. It returns its part of the checksum. */
  interface Operation {
    long apply(int thread, int index) throws InterruptedException;
  }

  /** Reads {@code [fixed] [threads=N] [size=FACTOR]}. */
  static Run of(String[] args) {
    boolean fixed = false;
    int threads = 2;
    double size = 1;
    for (String arg : args) {
      if (arg.equals("fixed")) {
        fixed = true;
      } else if (arg.matches("threads=[1-9]\\d{0,3}")) {
        threads = Integer.parseInt(arg.substring("threads=".length()));
      } else if (arg.matches("size=\\d*\\.?\\d+")) {
        size = Double.parseDouble(arg.substring("size=".length()));
      } else {
        System.err.println("'" + arg + "' is none of: fixed, threads=N, size=FACTOR");
        System.exit(2);
      }
    }
    return new Run(fixed, threads, size);
  }

  /** The same run with more threads, which are numbered from {@link #threads}. */
  Run withExtraThreads(int more) {
    return new Run(fixed, threads + more, size);
  }

  int scaled(int operations) {
    return (int) Math.max(1, operations * size);
  }

  /** Has each thread do {@code operations} times the size, and adds up the results. */
  long repeat(int operations, Operation operation) throws InterruptedException {
    return inParallel(scaled(operations), operation);
  }

  /** Calls {@code operation} once in each thread, and adds up the results. */
  long once(Operation operation) throws InterruptedException {
    return inParallel(1, operation);
  }

  static void printChecksum(long checksum) {
    System.out.println("checksum " + Long.toHexString(checksum));
  }

  private long inParallel(int count, Operation operation) throws InterruptedException {
    long[] sums = new long[threads];
    List<Thread> workers = new ArrayList<>();
    for (int t = 0; t < threads; t++) {
      int thread = t;
      workers.add(new Thread(() -> sums[thread] = sum(thread, count, operation), "worker-" + t));
    }
    workers.forEach(Thread::start);
    for (Thread worker : workers) {
      worker.join();
    }
    return Arrays.stream(sums).sum();
  }

  private static long sum(int thread, int count, Operation operation) {
    long sum = 0;
    try {
      for (int i = 0; i < count; i++) {
        sum += operation.apply(thread, i);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return sum;
  }
}
