package dev.perfplay.bench.services;

import dev.perfplay.bench.Builds;
import dev.perfplay.bench.Jars;
import dev.perfplay.bench.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A server from bench/services. Each listens on loopback and prints {@code port=N}. */
enum Service {
  SPRING("Spring Boot", "/products/"),
  H2("H2", "/"),
  DERBY("Derby", "/"),
  LUCENE("Lucene", "/");

  final String title;

  /** Its ordinary request, less the number at the end. */
  final String path;

  Service(String title, String path) {
    this.title = title;
    this.path = path;
  }

  /** What follows the JVM's options. The service is fetched and built if need be. */
  List<String> arguments() throws IOException {
    return switch (this) {
      case SPRING -> List.of("-jar", shop().toString());
      case H2 -> embedded("Bank", "jdbc:h2:mem:bank", "com.h2database:h2:2.5.252");
      case DERBY ->
          embedded(
              "Bank",
              "jdbc:derby:memory:bank;create=true",
              "org.apache.derby:derby:10.16.1.1",
              "org.apache.derby:derbyshared:10.16.1.1");
      case LUCENE -> embedded("Search", "", "org.apache.lucene:lucene-core:9.12.3");
    };
  }

  private static List<String> embedded(String main, String argument, String... coordinates)
      throws IOException {
    Path sources = Folders.sources().resolve("embedded");
    String classPath =
        Builds.classPath(
            Folders.work("classes"),
            Jars.fetch(List.of(coordinates)),
            sources.resolve(main + ".java"),
            sources.resolve("Server.java"));
    return List.of("-cp", classPath, main, argument);
  }

  private static Path shop() throws IOException {
    Path project = Folders.sources().resolve("shop");
    Path target = Folders.work("shop");
    Path jar = target.resolve("shop.jar");
    if (Builds.isStale(jar, project)) {
      Files.deleteIfExists(jar);
      Processes.run(
          List.of(
              "mvn",
              "-B",
              "--file=" + project,
              "-Dshop.target=" + target,
              "-Dmaven.test.skip",
              "package"));
    }
    return jar;
  }
}
