package dev.perfplay.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Starts real processes in one folder, and ends those that a test leaves behind. */
final class Shell implements AutoCloseable {
  static final Path PERFPLAY = Path.of("target/perfplay/bin/perfplay").toAbsolutePath();
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  private static final long PATIENCE_SECONDS = 300;

  final Map<String, String> environment = new HashMap<>();
  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  Shell(Path folder) {
    this.folder = folder;
  }

  record Running(Process process, Path out, Path err) {
    Outcome finish() throws IOException, InterruptedException {
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw new AssertionError("still running, after: " + Files.readString(err));
      }
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    Running awaitOutput(String text) throws Exception {
      await(text, () -> (Files.readString(out) + Files.readString(err)).contains(text));
      return this;
    }
  }

  /** The command that runs one of the test programs. */
  static List<Object> java(Class<?> program, Object... args) {
    Path classes = Path.of("target/test-classes").toAbsolutePath();
    return List.of(JAVA, "-cp", classes, program.getName(), List.of(args));
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (!condition.call()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("waited in vain for " + what);
      }
      Thread.sleep(20);
    }
  }

  Outcome perfplay(Object... args) throws IOException, InterruptedException {
    return run(PERFPLAY, List.of(args));
  }

  Outcome run(Object... words) throws IOException, InterruptedException {
    return start(words).finish();
  }

  /** A word that is a list stands for its words. */
  Running start(Object... words) throws IOException {
    Path out = Files.createTempFile(folder, "out", ".log");
    Path err = Files.createTempFile(folder, "err", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(flatten(List.of(words)))
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process);
    return new Running(process, out, err);
  }

  private static List<String> flatten(Object word) {
    return word instanceof Collection<?> words
        ? words.stream().flatMap(inner -> flatten(inner).stream()).toList()
        : List.of(word.toString());
  }

  @Override
  public void close() {
    for (Process process : started) {
      process.descendants().toList().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
