package dev.perfplay.cli.launch;

import dev.perfplay.cli.io.Failure;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files of this copy of PerfPlay. */
public final class Home {
  private Home() {}

  public static Path agentJar() throws Failure {
    return library("perfplay-agent.jar");
  }

  public static Path examplesJar() throws Failure {
    return library("perfplay-examples.jar");
  }

  /** The java that runs PerfPlay. */
  public static Path java() {
    return Path.of(System.getProperty("java.home"), "bin", "java");
  }

  private static Path library(String name) throws Failure {
    String home = System.getProperty("perfplay.home");
    if (home == null) {
      throw new Failure("cannot find " + name + ": start PerfPlay with its bin/perfplay");
    }
    Path jar = Path.of(home, "lib", name).toAbsolutePath().normalize();
    if (!Files.isRegularFile(jar)) {
      throw new Failure(jar + " is missing: install PerfPlay again");
    }
    return jar;
  }
}
