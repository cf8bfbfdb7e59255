package dev.perfplay.cli.launch;

import dev.perfplay.cli.io.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Runs a program to its end. A signal meant to stop us stops the program instead. */
public final class Child {
  /** As good as no limit. */
  public static final Duration FOREVER = Duration.ofDays(36_500);

  private static final long LAST_OUTPUT_MILLIS = 2000;

  private Child() {}

  /**
   * How a program ended.
   *
   * @param status its exit status, which is 128 and the signal's number if one killed it
   * @param interrupted whether the user asked for it to stop
   * @param timedOut whether we killed it for taking too long
   */
  public record Exit(int status, long wallNanos, boolean interrupted, boolean timedOut) {}

  /** If the builder pipes standard output, that goes to our standard error. */
  public static Exit run(ProcessBuilder builder, Duration limit) throws IOException {
    long start = System.nanoTime();
    Process process = start(builder);
    AtomicInteger signals = new AtomicInteger();
    try (Interrupts unused =
        new Interrupts(name -> pass(name, signals.incrementAndGet(), process))) {
      Thread copier = new Thread(() -> copyToError(process.getInputStream()), "program's output");
      copier.setDaemon(true);
      if (builder.redirectOutput().equals(Redirect.PIPE)) {
        copier.start();
      }
      boolean timedOut = !process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
      if (timedOut) {
        family(process).forEach(ProcessHandle::destroyForcibly);
      }
      int status = process.waitFor();
      long wall = System.nanoTime() - start;
      copier.join(LAST_OUTPUT_MILLIS);
      return new Exit(status, wall, signals.get() > 0, timedOut);
    } catch (InterruptedException e) {
      family(process).forEach(ProcessHandle::destroy);
      throw new InterruptedIOException("interrupted");
    }
  }

  private static Process start(ProcessBuilder builder) throws Failure {
    try {
      return builder.start();
    } catch (IOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String reason = String.valueOf(cause.getMessage()).replaceFirst("^error=\\d+, ", "");
      throw new Failure("cannot run " + builder.command().get(0) + ": " + reason);
    }
  }

  private static void pass(String signal, int count, Process process) {
    if (signal.equals("INT") && Interrupts.terminalReachesChildren()) {
      return;
    }
    family(process).forEach(count < 3 ? ProcessHandle::destroy : ProcessHandle::destroyForcibly);
  }

  /** Listed in full before any is ended, since a script's children cannot be found after it. */
  private static List<ProcessHandle> family(Process process) {
    return Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
  }

  private static void copyToError(InputStream output) {
    try {
      output.transferTo(System.err);
    } catch (IOException e) {
      // The pipe has closed, so there is no more to copy.
    }
  }
}
