package dev.perfplay.cli;

import dev.perfplay.report.Sources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Where the program's source code is. */
final class SourceFlags {
  @Option(
      names = "--sources",
      paramLabel = "PATH",
      split = ":",
      description = "Look for source files in these folders or jars, and in the working directory.")
  private List<Path> roots = new ArrayList<>();

  void add(Path root) {
    roots.add(root);
  }

  Sources open() throws IOException {
    return Sources.of(roots);
  }
}
