package dev.perfplay.bench.services;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;

/** Clients that each send their next request as soon as the last is answered. */
final class Load implements Closeable {
  static final int CLIENTS = 8;

  private static final int NUMBERS = 1_000_000;

  private final Server server;
  private final String path;
  private final List<User> users = new ArrayList<>();
  private final ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);

  Load(Server server, String path) throws IOException {
    this.server = server;
    this.path = path;
    for (int seed = 0; seed < CLIENTS; seed++) {
      users.add(new User(seed));
    }
  }

  Sample run(Duration length) throws IOException, InterruptedException {
    long end = System.nanoTime() + length.toNanos();
    return runWhile(() -> System.nanoTime() - end < 0);
  }

  /** Returns when every request has its answer. */
  Sample runWhile(BooleanSupplier goesOn) throws IOException, InterruptedException {
    List<Callable<Sample>> tasks =
        users.stream().<Callable<Sample>>map(user -> () -> user.sendWhile(goesOn)).toList();
    double cpu = server.cpuSeconds();
    long start = System.nanoTime();
    List<Future<Sample>> results = threads.invokeAll(tasks);
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    List<Sample> samples = new ArrayList<>();
    samples.add(new Sample(Sample.newLatencies(), 0, seconds, server.cpuSeconds() - cpu));
    for (Future<Sample> result : results) {
      try {
        samples.add(result.get());
      } catch (ExecutionException e) {
        throw new IOException("the server is gone: " + e.getCause(), e);
      }
    }
    return Sample.sum(samples);
  }

  @Override
  public void close() throws IOException {
    threads.shutdownNow();
    for (User user : users) {
      user.client.close();
    }
  }

  private final class User {
    private final SplittableRandom random;
    private Client client = new Client(server.port());

    User(int seed) throws IOException {
      random = new SplittableRandom(seed);
    }

    Sample sendWhile(BooleanSupplier goesOn) throws IOException {
      Histogram latencies = Sample.newLatencies();
      long failures = 0;
      while (goesOn.getAsBoolean()) {
        long start = System.nanoTime();
        try {
          client.get(path + random.nextInt(NUMBERS));
          latencies.recordValue(System.nanoTime() - start);
        } catch (IOException e) {
          failures++;
          client.close();
          client = new Client(server.port());
        }
      }
      return new Sample(latencies, failures, 0, 0);
    }
  }
}
