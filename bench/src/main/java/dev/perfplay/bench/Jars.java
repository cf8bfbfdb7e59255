package dev.perfplay.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Fetches jars through Maven, which knows the user's mirrors and proxies. */
public final class Jars {
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>dev.perfplay</groupId>
        <artifactId>fetch</artifactId>
        <version>1</version>
        <build><plugins><plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <outputDirectory>${project.basedir}</outputDirectory>
            <artifactItems>%s</artifactItems>
          </configuration>
        </plugin></plugins></build>
      </project>
      """;

  private static final String ITEM =
      "<artifactItem><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>"
          + "<classifier>%s</classifier><destFileName>%s</destFileName></artifactItem>";

  private Jars() {}

  /** The jars named {@code group:artifact:version[:classifier]}, without their dependencies. */
  public static List<Path> fetch(List<String> coordinates) throws IOException {
    Path folder = Workspace.folder("jars");
    List<Path> jars = new ArrayList<>();
    StringBuilder missing = new StringBuilder();
    for (String coordinate : coordinates) {
      String[] parts = coordinate.split(":", -1);
      if (parts.length < 3 || parts.length > 4) {
        throw new IOException("not group:artifact:version: " + coordinate);
      }
      Path jar = folder.resolve(coordinate.replace(':', '-') + ".jar");
      jars.add(jar);
      if (!Files.exists(jar)) {
        String classifier = parts.length == 4 ? parts[3] : "";
        missing.append(ITEM.formatted(parts[0], parts[1], parts[2], classifier, jar.getFileName()));
      }
    }
    if (!missing.isEmpty()) {
      Path pom = Files.writeString(folder.resolve("pom.xml"), POM.formatted(missing));
      Processes.run(List.of("mvn", "-B", "-q", "-ntp", "-f", pom.toString(), "dependency:copy"));
    }
    return jars;
  }
}
