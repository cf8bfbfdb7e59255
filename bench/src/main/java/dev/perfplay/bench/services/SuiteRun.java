package dev.perfplay.bench.services;

import dev.perfplay.bench.Jars;
import dev.perfplay.bench.Processes;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One way to run a suite, in a folder of its own. */
final class SuiteRun {
  /** The agents in the JVM. */
  enum Agents {
    NONE("alone"),
    PERFPLAY("PerfPlay"),
    BOTH("PerfPlay and JaCoCo");

    final String title;

    Agents(String title) {
      this.title = title;
    }
  }

  private static final String JACOCO = "org.jacoco:org.jacoco.agent:0.8.16:runtime";
  private static final Duration LIMIT = Duration.ofMinutes(30);

  final Agents agents;

  private final Suite suite;
  private final Path folder;
  private final Path testJar;
  private final List<String> java = new ArrayList<>(List.of(Workspace.java()));

  SuiteRun(Suite suite, Agents agents, Path parent) throws IOException {
    this.suite = suite;
    this.agents = agents;
    folder = Files.createDirectories(parent.resolve(agents.name().toLowerCase(Locale.ROOT)));
    if (agents == Agents.BOTH) {
      java.add("-javaagent:" + Jars.fetch(List.of(JACOCO)).get(0) + "=append=false");
    }
    // The tests of cglib proxies need it.
    java.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
    java.addAll(List.of("-cp", suite.classPath(), "SuiteRunner"));
    testJar = suite.testJar();
    unpackResources();
  }

  /**
   * The outcome of each test, by its id.
   *
   * @param name of the files that this run leaves
   * @param only the ids of the tests to run, or none for all
   */
  Map<String, String> outcomes(String name, List<String> only) throws IOException {
    Path results = folder.resolve(name + ".txt");
    List<String> command = new ArrayList<>();
    if (agents != Agents.NONE) {
      command.addAll(List.of(Workspace.perfplay(), "record", "-o", name + ".pptrace", "--"));
    }
    command.addAll(java);
    command.addAll(List.of(results.toString(), testJar.toString(), suite.excluded()));
    command.addAll(only);
    Files.deleteIfExists(results);
    Processes.Result run =
        Processes.run(new ProcessBuilder(command).directory(folder.toFile()), LIMIT);
    Files.writeString(folder.resolve(name + ".log"), run.output());
    System.err.printf("%s, %s, %s: %.0f s%n", suite.title(), agents.title, name, run.seconds());
    Map<String, String> outcomes = new TreeMap<>();
    for (String line : Files.readAllLines(results)) {
      int space = line.indexOf(' ');
      outcomes.put(line.substring(space + 1), line.substring(0, space));
    }
    return outcomes;
  }

  /** Tests open their data by its path in the library's source tree. */
  private void unpackResources() throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(testJar);
        Stream<Path> files = Files.walk(jar.getPath("/"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.toString().endsWith(".class")) {
          Path copy = folder.resolve("src/test/resources" + file);
          Files.createDirectories(copy.getParent());
          Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }
}
