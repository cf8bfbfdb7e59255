package dev.perfplay.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A numbered example, with what the comments in its source expect of a report. */
record MarkedExample(String name, List<Mark> marks) {
  private static final Path SOURCES = Path.of("../examples/src/main/java/dev/perfplay/examples");
  private static final Path CLASSES = Path.of("../examples/target/classes").toAbsolutePath();
  private static final Pattern MARK = Pattern.compile("// expect: (\\S+) (\\S+)$");

  /** A kind and a remedy, or {@code race} and a field. */
  record Mark(String file, int line, String kind, String detail) {
    boolean isRace() {
      return kind.equals("race");
    }

    boolean isAt(JsonNode site) {
      return site.path("file").asText().equals(file) && site.path("line").asInt() == line;
    }
  }

  static List<MarkedExample> all() throws IOException {
    List<MarkedExample> examples = new ArrayList<>();
    try (Stream<Path> files = Files.list(SOURCES)) {
      for (Path source : files.sorted().toList()) {
        String file = source.getFileName().toString();
        if (file.matches("E\\d+\\w+\\.java")) {
          examples.add(new MarkedExample(file.replace(".java", ""), marks(file, source)));
        }
      }
    }
    return examples;
  }

  private static List<Mark> marks(String file, Path source) throws IOException {
    List<Mark> marks = new ArrayList<>();
    List<String> lines = Files.readAllLines(source);
    for (int i = 0; i < lines.size(); i++) {
      Matcher mark = MARK.matcher(lines.get(i));
      if (mark.find()) {
        // A class file knows a synchronized method by the line of its first statement.
        boolean method = lines.get(i).matches(".*synchronized \\w.*");
        marks.add(new Mark(file, i + (method ? 2 : 1), mark.group(1), mark.group(2)));
      }
    }
    return marks;
  }

  List<Object> command(Path java, Object... args) {
    return List.of(java, "-cp", CLASSES, "dev.perfplay.examples." + name, List.of(args));
  }

  @Override
  public String toString() {
    return name;
  }
}
