package dev.perfplay.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;

/** Stops and continues a JVM together with its monotonic clock, through stopped-clock.c. */
public final class StoppedClock {
  /** A signal takes a moment to reach every thread, and the clock must never run backwards. */
  private static final long MARGIN_NANOS = 2_000_000;

  private final Path file;
  private long stoppedAt;
  private long stoppedNanos;

  public StoppedClock(Path file) throws IOException {
    this.file = Files.write(file, new byte[Long.BYTES]);
  }

  /** What a process needs in its environment to follow this clock. */
  public Map<String, String> environment() throws IOException {
    Path source = Workspace.root().resolve("bench/src/main/c/stopped-clock.c");
    Path library = Workspace.folder("lib").resolve("stopped-clock.so");
    if (Builds.isStale(library, source)) {
      Processes.run(
          List.of("gcc", "-O2", "-shared", "-fPIC", "-o", library.toString(), source.toString()));
    }
    return Map.of("LD_PRELOAD", library.toString(), "STOPPED_NANOS_FILE", file.toString());
  }

  public void stop(Process process) throws IOException {
    signal("STOP", process);
    stoppedAt = System.nanoTime();
  }

  public void resume(Process process) throws IOException {
    stoppedNanos += Math.max(0, System.nanoTime() - stoppedAt - MARGIN_NANOS);
    ByteBuffer value = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.nativeOrder());
    // The process has the file mapped, so it must not be truncated.
    Files.write(file, value.putLong(stoppedNanos).array(), StandardOpenOption.WRITE);
    signal("CONT", process);
  }

  private static void signal(String name, Process process) throws IOException {
    try {
      Processes.run(List.of("sh", "-c", "kill -" + name + " " + process.pid()));
    } catch (IOException e) {
      // It may just have ended.
      if (process.toHandle().isAlive()) {
        throw e;
      }
    }
  }
}
