package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.programs.Program;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs inside a {@link WarmJvm}. For each line {@code THREADS AMOUNT} it runs one round, and
 * answers with the nanoseconds that it took.
 */
public final class Driver {
  private interface Round {
    void run(int threads, int amount) throws Exception;
  }

  private Driver() {}

  /** Takes {@code PROGRAM FIXED}, or nothing for the {@code Workload} on the class path. */
  public static void main(String[] args) throws Exception {
    PrintStream answers = System.out;
    System.setOut(new PrintStream(PrintStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    Round round = args.length == 0 ? workload() : program(args[0], Boolean.parseBoolean(args[1]));
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = line.split(" ", -1);
      long start = System.nanoTime();
      round.run(Integer.parseInt(words[0]), Integer.parseInt(words[1]));
      answers.println(System.nanoTime() - start);
    }
  }

  private static Round program(String name, boolean fixed) {
    Program.Instance instance = Program.named(name).instance(fixed);
    return (threads, millis) -> instance.run(millis);
  }

  private static Round workload() throws ReflectiveOperationException {
    Class<?> workload = Class.forName("Workload");
    workload.getMethod("main", String[].class).invoke(null, (Object) new String[] {"2", "100"});
    Method run = workload.getDeclaredMethod("run", int.class, int.class);
    run.setAccessible(true);
    return (threads, iterations) -> {
      AtomicInteger workers = new AtomicInteger();
      Callable<Object> task = () -> run.invoke(null, workers.getAndIncrement(), iterations);
      ExecutorService pool = Executors.newFixedThreadPool(threads);
      try {
        for (var result : pool.invokeAll(Collections.nCopies(threads, task))) {
          result.get();
        }
      } finally {
        pool.shutdown();
      }
    };
  }
}
