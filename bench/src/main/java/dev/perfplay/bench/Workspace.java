package dev.perfplay.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Where the benchmarks find things and keep things. */
public final class Workspace {
  private Workspace() {}

  /** The project's root. */
  public static Path root() {
    return Path.of(System.getProperty("perfplay.root", ".")).toAbsolutePath().normalize();
  }

  /** A folder for downloads and results, under {@code $PERFPLAY_BENCH_DIR} or bench/work. */
  public static Path folder(String name) throws IOException {
    String chosen = System.getenv("PERFPLAY_BENCH_DIR");
    Path work = chosen == null ? root().resolve("bench/work") : Path.of(chosen).toAbsolutePath();
    return Files.createDirectories(work.resolve(name));
  }

  /** The {@code perfplay} command that bench/run has built. */
  public static String perfplay() {
    return root().resolve("cli/target/perfplay/bin/perfplay").toString();
  }

  /** The option that has a JVM record itself. */
  public static String agent(Path trace) {
    return "-javaagent:"
        + root().resolve("cli/target/perfplay/lib/perfplay-agent.jar")
        + "=out="
        + trace;
  }

  /** The {@code java} command of the JVM that runs the benchmark. */
  public static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  /** The launcher of a JDK 25, from {@code JAVA25_HOME} or the usual folder. */
  public static Optional<String> java25() {
    File[] installed = new File("/usr/lib/jvm").listFiles((folder, name) -> name.contains("25"));
    return Stream.concat(
            Stream.ofNullable(System.getenv("JAVA25_HOME")).map(File::new),
            installed == null ? Stream.empty() : Stream.of(installed))
        .map(home -> new File(home, "bin/java"))
        .filter(File::canExecute)
        .map(File::getPath)
        .findFirst();
  }

  /** The hardware and the JVM in one line, to go beside a figure. */
  public static String machine() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    String cpu = System.getProperty("os.arch");
    if (Files.isReadable(cpuInfo)) {
      cpu =
          Files.readAllLines(cpuInfo).stream()
              .filter(line -> line.startsWith("model name"))
              .map(line -> line.substring(line.indexOf(':') + 1).strip())
              .findFirst()
              .orElse(cpu);
    }
    return "%d cores of an %s, %s, JDK %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            cpu,
            System.getProperty("os.name"),
            System.getProperty("java.version"));
  }
}
