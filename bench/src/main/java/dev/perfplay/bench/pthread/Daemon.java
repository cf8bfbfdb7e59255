package dev.perfplay.bench.pthread;

import dev.perfplay.bench.Processes;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A server that runs until it is closed. */
final class Daemon implements AutoCloseable {
  /** Something to wait for. */
  interface Condition {
    boolean holds() throws IOException;
  }

  private final Process process;
  private final Path log;
  private final Duration limit;

  Daemon(Path folder, Launcher launcher, String command) throws IOException {
    log = folder.resolve("server.log");
    limit = launcher.limit();
    process =
        launcher
            .command(folder, command)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  long pid() {
    return process.pid();
  }

  void await(Condition condition) throws IOException {
    long deadline = System.nanoTime() + limit.toNanos();
    while (!condition.holds()) {
      if (endsWithin(Duration.ofMillis(10))) {
        throw new IOException("the server ended early; see " + log);
      }
      if (System.nanoTime() > deadline) {
        throw new IOException("the server ran out of time; see " + log);
      }
    }
  }

  /** Asks the server to shut down, so that its recording is complete. */
  @Override
  public void close() throws IOException {
    process.destroy();
    if (!endsWithin(Duration.ofSeconds(10))) {
      Processes.stop(process);
      endsWithin(limit);
    }
  }

  private boolean endsWithin(Duration time) throws IOException {
    try {
      return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }
}
