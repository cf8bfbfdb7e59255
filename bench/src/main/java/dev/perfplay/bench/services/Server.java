package dev.perfplay.bench.services;

import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A service's running JVM.
 *
 * @param startSeconds how long it took to be ready
 */
record Server(Process process, int port, double startSeconds) implements AutoCloseable {
  private static final Pattern READY = Pattern.compile("port=(\\d+)\\n");
  private static final long LIMIT_SECONDS = 180;

  /** Returns when the service listens. It runs in the log's folder. */
  static Server start(
      Service service, List<String> options, Map<String, String> environment, Path log)
      throws IOException, InterruptedException {
    // On a machine with two cores and little memory the JVM would choose a serial collector.
    List<String> command =
        new ArrayList<>(List.of(Workspace.java(), "-Xms512m", "-Xmx512m", "-XX:+UseG1GC"));
    command.addAll(options);
    command.addAll(service.arguments());
    ProcessBuilder builder = new ProcessBuilder(command).directory(log.toFile().getParentFile());
    builder.environment().putAll(environment);
    long start = System.nanoTime();
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    // A stopped process would not even see Ctrl-C.
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      Matcher ready = READY.matcher(Files.readString(log));
      if (ready.find()) {
        return new Server(process, Integer.parseInt(ready.group(1)), seconds);
      }
      if (seconds > LIMIT_SECONDS) {
        Processes.stop(process);
      }
    }
    throw new IOException(service.title + " did not start; see " + log);
  }

  /** The CPU time of all its threads so far. */
  double cpuSeconds() {
    return (double) process.info().totalCpuDuration().orElse(Duration.ZERO).toNanos() / 1e9;
  }

  /** Ends it as a service manager would, so that its recorder can finish. */
  void shutDown() throws IOException, InterruptedException {
    process.destroy();
    if (!process.waitFor(LIMIT_SECONDS, TimeUnit.SECONDS)) {
      throw new IOException("process " + process.pid() + " did not end when asked to");
    }
  }

  @Override
  public void close() {
    Processes.stop(process);
  }
}
