package dev.perfplay.bench.programs;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;

/** The things besides the lock that can limit a program. */
final class Shapes {
  static final Shape TWO_THREADS = threads(2);

  /** The steps in one task, item or round. */
  private static final int BATCH = 100;

  private Shapes() {}

  static Shape threads(int count) {
    return (step, steps, nanos) ->
        Work.inParallel(count, worker -> Work.repeat(step, worker, worker + 1, steps / count));
  }

  /** The main thread computes before and after the workers. */
  static void serialPhases(Step step, int steps, long nanos) throws Exception {
    Work.sink = Work.lengthy(1, nanos / 3);
    TWO_THREADS.run(step, steps, nanos);
    Work.sink = Work.lengthy(2, nanos / 3);
  }

  /** The run cannot end before a thread has slept for nearly as long as the workers take. */
  static void sleeper(Step step, int steps, long nanos) throws Exception {
    Thread sleeper =
        Work.start(
            "sleeper",
            () -> {
              Work.sleep(nanos * 3 / 4);
              return 0L;
            });
    TWO_THREADS.run(step, steps, nanos);
    sleeper.join();
  }

  /** A thread ticks until the workers are done, and so limits nothing. */
  static void ticker(Step step, int steps, long nanos) throws Exception {
    besideTicks(2_000_000, () -> {}, step, steps, nanos);
  }

  /** The same, but at each tick that thread writes what the workers read. */
  static void refresher(Step step, int steps, long nanos) throws Exception {
    Runnable refresh = () -> Work.sink = step.run(MixedLocks.REFRESHER, Work.sink + 1);
    besideTicks(20_000_000, refresh, step, steps, nanos);
  }

  private static void besideTicks(long period, Runnable tick, Step step, int steps, long nanos)
      throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    Thread ticker =
        Work.start(
            "ticker",
            () -> {
              while (!done.get()) {
                tick.run();
                Work.sleep(period);
              }
              return 0L;
            });
    TWO_THREADS.run(step, steps, nanos);
    done.set(true);
    ticker.join();
  }

  /** A thread that takes no lock uses the core that the workers leave. */
  static void unrelatedThread(Step step, int steps, long nanos) throws Exception {
    Thread other = Work.start("unrelated", () -> Work.lengthy(1, nanos / 2));
    TWO_THREADS.run(step, steps, nanos);
    other.join();
  }

  /** Rounds between barriers, in which one worker has twice the steps of the other. */
  static void barrier(Step step, int steps, long unusedNanos) throws Exception {
    CyclicBarrier barrier = new CyclicBarrier(2);
    Work.inParallel(
        2,
        worker -> {
          long state = worker + 1L;
          for (int round = 0; round < steps / (3 * BATCH); round++) {
            state = Work.repeat(step, worker, state, (worker + 1) * BATCH);
            barrier.await();
          }
          return state;
        });
  }

  /** Two consumers, fed by a producer that is only a little faster than they are. */
  static void producer(Step step, int steps, long nanos) throws Exception {
    int items = Math.max(1, steps / BATCH / 2);
    BlockingQueue<Long> queue = new ArrayBlockingQueue<>(16);
    Thread producer =
        Work.start(
            "producer",
            () -> {
              for (long item = 0; item < 2L * items; item++) {
                Work.sleep(nanos / items / 3);
                queue.put(1000 + item);
              }
              return 0L;
            });
    Work.inParallel(
        2,
        worker -> {
          long state = 0;
          for (int item = 0; item < items; item++) {
            state += Work.repeat(step, worker, queue.take(), BATCH);
          }
          return state;
        });
    producer.join();
  }

  /** Four pool threads share the tasks. */
  static void executor(Step step, int steps, long unusedNanos) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    Callable<Long> task = () -> Work.repeat(step, 0, System.nanoTime(), BATCH);
    try {
      for (var result : pool.invokeAll(Collections.nCopies(steps / BATCH, task))) {
        Work.sink = result.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  /** Two hundred threads wait on quiet loopback connections while the workers run. */
  static final class IdleSockets implements Shape {
    private final List<Socket> clients = new ArrayList<>();

    @Override
    public void run(Step step, int steps, long nanos) throws Exception {
      if (clients.isEmpty()) {
        connect();
      }
      TWO_THREADS.run(step, steps, nanos);
    }

    private void connect() throws IOException {
      InetAddress loopback = InetAddress.getLoopbackAddress();
      try (ServerSocket server = new ServerSocket(0, 1, loopback)) {
        for (int i = 0; i < 200; i++) {
          clients.add(new Socket(loopback, server.getLocalPort()));
          Socket accepted = server.accept();
          Thread reader = new Thread(() -> awaitInput(accepted), "connection-" + i);
          reader.setDaemon(true);
          reader.start();
        }
      }
    }

    private static void awaitInput(Socket socket) {
      try (socket) {
        Work.sink = socket.getInputStream().read();
      } catch (IOException e) {
        System.err.println("connection failed: " + e);
      }
    }
  }
}
