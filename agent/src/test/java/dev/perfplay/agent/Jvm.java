package dev.perfplay.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.marks.Marks;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A JDK on which to run the test programs. */
record Jvm(Path home) {
  static final Path AGENT = Path.of("target", "perfplay-agent.jar").toAbsolutePath();
  static final Jvm CURRENT = new Jvm(Path.of(System.getProperty("java.home")));

  /** A JDK 25, from {@code JAVA25_HOME} or the usual folder. */
  static Optional<Jvm> newest() {
    String named = System.getenv("JAVA25_HOME");
    File[] installed = new File("/usr/lib/jvm").listFiles((folder, name) -> name.contains("25"));
    return Stream.concat(
            Stream.ofNullable(named).map(File::new),
            installed == null ? Stream.empty() : Stream.of(installed))
        .map(home -> new Jvm(home.toPath()))
        .filter(jvm -> Files.isExecutable(jvm.home.resolve("bin/java")))
        .findFirst();
  }

  static List<Jvm> all() {
    return Stream.concat(Stream.of(CURRENT), newest().stream()).distinct().toList();
  }

  /** Starts a program under the agent. The last of {@code arguments} are its class and its own. */
  Process start(Path folder, String options, String... arguments) throws IOException {
    return command(folder, options, arguments).start();
  }

  ProcessBuilder command(Path folder, String options, String... arguments) {
    List<String> command = new ArrayList<>(List.of(home.resolve("bin/java").toString()));
    if (options != null) {
      command.add("-javaagent:" + AGENT + "=out=" + folder.resolve("run.pptrace") + "," + options);
    }
    command.addAll(
        List.of(
            "-cp",
            String.join(
                File.pathSeparator,
                location(Jvm.class),
                location(Marks.class),
                folder.toString())));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("output").toFile());
  }

  /** Runs one to a successful end, with the agent unless {@code options} is null. */
  Recorded run(Path folder, String options, String... arguments) throws Exception {
    return finish(start(folder, options, arguments), folder);
  }

  static Recorded finish(Process process, Path folder) throws Exception {
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ended in time").isTrue();
    } finally {
      process.destroyForcibly();
    }
    Recorded recorded = new Recorded(folder);
    assertThat(process.exitValue()).as(recorded.output()).isZero();
    return recorded;
  }

  private static String location(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String toString() {
    return home.getFileName().toString();
  }
}
