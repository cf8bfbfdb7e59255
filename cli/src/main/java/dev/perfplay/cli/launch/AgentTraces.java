package dev.perfplay.cli.launch;

import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The folder into which agents write, one trace for each process. */
final class AgentTraces {
  static final String SUFFIX = ".pptrace";
  static final String STOP_FILE = "stop";
  private static final long POLL_MILLIS = 25;

  /** An agent writes several times a second, so this much silence means that it has given up. */
  private static final Duration SILENCE = Duration.ofSeconds(10);

  private final Path folder;

  AgentTraces(Path folder) {
    this.folder = folder;
  }

  /** Adds where to write and when to stop. {@code seenAs} is the folder's path for the agent. */
  static AgentOptions writingTo(Path seenAs, AgentOptions options) {
    return options
        .value("out", seenAs.resolve("%p" + SUFFIX))
        .value("stop-file", seenAs.resolve(STOP_FILE));
  }

  List<Recorded> list() throws IOException {
    List<Recorded> traces = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (name.matches("\\d+\\" + SUFFIX) && Files.size(file) > 0) {
          traces.add(new Recorded(Long.parseLong(name.replace(SUFFIX, "")), file));
        }
      }
    }
    traces.sort(Comparator.comparingLong(Recorded::pid));
    return traces;
  }

  /** Tells every agent to stop. */
  void stop() throws IOException {
    Files.write(folder.resolve(STOP_FILE), new byte[0]);
  }

  /** Waits until a stopped agent has finished its trace, has died or has gone silent. */
  static void awaitEnd(Path trace, BooleanSupplier alive) throws IOException {
    long size = -1;
    long deadline = 0;
    while (!Traces.isFinished(trace) && alive.getAsBoolean()) {
      if (Files.size(trace) != size) {
        size = Files.size(trace);
        deadline = System.nanoTime() + SILENCE.toNanos();
      } else if (System.nanoTime() - deadline > 0) {
        return;
      }
      pause();
    }
  }

  static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException e) {
      throw new InterruptedIOException("interrupted");
    }
  }
}
