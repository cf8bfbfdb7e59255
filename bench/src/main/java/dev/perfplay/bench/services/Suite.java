package dev.perfplay.bench.services;

import dev.perfplay.bench.Builds;
import dev.perfplay.bench.Jars;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A library's published tests.
 *
 * @param excluded a pattern for the test classes that its own build leaves out
 */
record Suite(String title, String library, List<String> needs, String excluded) {
  private static final String JUNIT = "org.junit.platform:junit-platform-console-standalone:1.14.5";

  static final Suite POOL =
      new Suite(
          "Commons Pool 2",
          "org.apache.commons:commons-pool2:2.12.1",
          List.of(
              "org.apache.commons:commons-lang3:3.20.0",
              "cglib:cglib:3.3.0",
              "org.ow2.asm:asm:9.11.1"),
          ".*TestSoftRefOutOfMemory");

  static final Suite COLLECTIONS =
      new Suite(
          "Commons Collections 4",
          "org.apache.commons:commons-collections4:4.6.0",
          List.of(
              "org.apache.commons:commons-lang3:3.20.0",
              "commons-io:commons-io:2.22.0",
              "commons-codec:commons-codec:1.22.1",
              "org.easymock:easymock:5.6.0",
              "org.objenesis:objenesis:3.4",
              "net.bytebuddy:byte-buddy:1.17.7",
              "net.bytebuddy:byte-buddy-agent:1.17.7",
              "org.mockito:mockito-core:5.20.0",
              "org.mockito:mockito-junit-jupiter:5.20.0",
              "org.junit-pioneer:junit-pioneer:2.3.0",
              "org.ow2.asm:asm:9.11.1",
              "com.google.guava:guava:33.8.0-jre",
              "com.google.guava:guava-testlib:33.8.0-jre",
              "com.google.guava:failureaccess:1.0.3",
              "org.jspecify:jspecify:1.0.1"),
          ".*\\.(TestUtils|BulkTest)");

  Path testJar() throws IOException {
    return Jars.fetch(List.of(library + ":tests")).get(0);
  }

  /** The class path of {@code SuiteRunner}, which is fetched and compiled if need be. */
  String classPath() throws IOException {
    List<String> coordinates = new ArrayList<>(List.of(library + ":tests", library, JUNIT));
    coordinates.addAll(needs);
    return Builds.classPath(
        Folders.work("classes"),
        Jars.fetch(coordinates),
        Folders.sources().resolve("suites/SuiteRunner.java"));
  }
}
