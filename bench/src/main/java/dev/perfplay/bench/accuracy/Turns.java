package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Processes.Result;
import dev.perfplay.bench.StoppedClock;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Runs JVMs to their end in short turns, so that they share the machine's drift. Each is stopped
 * between its turns, and so is its clock. The turns begin once each has started a worker, or the
 * slower starter would run the end of its parallel part with no partner.
 */
final class Turns {
  private static final long TURN_MILLIS = 200;
  private static final long LOOK_MILLIS = 10;

  private record Player(Process process, StoppedClock clock, Path log) {}

  private Turns() {}

  /** Their outputs, which are kept in files whose names begin with {@code prefix}. */
  static List<Result> run(List<List<String>> commands, Path prefix) throws IOException {
    List<Player> players = new ArrayList<>();
    // A stopped process would not even see Ctrl-C.
    Thread stopAll = new Thread(() -> players.forEach(player -> Processes.stop(player.process)));
    Runtime.getRuntime().addShutdownHook(stopAll);
    try {
      for (List<String> command : commands) {
        players.add(start(command, Path.of(prefix + "-" + players.size() + ".log")));
      }
      for (Player player : players) {
        takeTurn(player, LOOK_MILLIS, () -> hasWorker(player.process));
      }
      while (players.stream().anyMatch(player -> player.process.isAlive())) {
        for (Player player : players) {
          takeTurn(player, TURN_MILLIS, () -> true);
        }
      }
      List<Result> results = new ArrayList<>();
      for (Player player : players) {
        results.add(result(player));
      }
      return results;
    } finally {
      Runtime.getRuntime().removeShutdownHook(stopAll);
      players.forEach(player -> Processes.stop(player.process));
    }
  }

  private static Player start(List<String> command, Path log) throws IOException {
    StoppedClock clock = new StoppedClock(Path.of(log + ".clock"));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(clock.environment());
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    clock.stop(process);
    return new Player(process, clock, log);
  }

  /** The turn goes on in steps until it is {@code over}, or the process ends. */
  private static void takeTurn(Player player, long stepMillis, BooleanSupplier over)
      throws IOException {
    if (!player.process.isAlive()) {
      return;
    }
    player.clock.resume(player.process);
    try {
      while (!player.process.waitFor(stepMillis, TimeUnit.MILLISECONDS)) {
        if (over.getAsBoolean()) {
          player.clock.stop(player.process);
          return;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** A workload's workers have the JVM's default names. */
  private static boolean hasWorker(Process process) {
    try (DirectoryStream<Path> threads =
        Files.newDirectoryStream(Path.of("/proc/" + process.pid() + "/task"))) {
      for (Path thread : threads) {
        if (Files.readString(thread.resolve("comm")).startsWith("Thread-")) {
          return true;
        }
      }
    } catch (IOException | DirectoryIteratorException threadEnded) {
      // The next look will tell.
    }
    return false;
  }

  private static Result result(Player player) throws IOException {
    if (player.process.exitValue() != 0) {
      throw new IOException(
          "a JVM ended with status " + player.process.exitValue() + "; see " + player.log);
    }
    return new Result(Files.readString(player.log), Double.NaN);
  }
}
