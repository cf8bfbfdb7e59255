package dev.perfplay.bench;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs commands to their end. */
public final class Processes {
  private static final Duration LIMIT = Duration.ofMinutes(10);

  /**
   * A command that succeeded.
   *
   * @param output its standard output and error together
   */
  public record Result(String output, double seconds) {
    /** The number after {@code key=} in the output. */
    public double number(String key) throws IOException {
      Matcher found = Pattern.compile(Pattern.quote(key) + "=(-?[0-9.]+)").matcher(output);
      if (!found.find()) {
        throw new IOException("no " + key + " in the output:\n" + output);
      }
      return Double.parseDouble(found.group(1));
    }
  }

  private Processes() {}

  /** Runs the command, and fails with its output unless it ends with status 0. */
  public static Result run(List<String> command) throws IOException {
    return run(new ProcessBuilder(command), LIMIT);
  }

  /** As {@link #run(List)}, for a command with its own folder, environment or time limit. */
  public static Result run(ProcessBuilder command, Duration limit) throws IOException {
    Path log = Files.createTempFile("perfplay-bench", ".log");
    try {
      long start = System.nanoTime();
      Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      boolean ended = await(process, limit);
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      if (!ended || process.exitValue() != 0) {
        String how = ended ? "ended with status " + process.exitValue() : "ran out of time";
        throw new IOException(String.join(" ", command.command()) + " " + how + ":\n" + output);
      }
      return new Result(output, seconds);
    } finally {
      Files.delete(log);
    }
  }

  /** Ends a process that a benchmark started, and its children. */
  public static void stop(Process process) {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  private static boolean await(Process process, Duration limit) throws IOException {
    try {
      process.getOutputStream().close();
      return process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } finally {
      if (process.isAlive()) {
        stop(process);
      }
    }
  }
}
