package dev.perfplay.bench.services;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command, which measures each {@link Part} and prints the tables. */
@Command(
    name = "services",
    description = "Spring Boot, H2, Derby, Lucene and two test suites under the recorder.")
public final class ServicesBenchmark implements Callable<Integer> {
  @Parameters(paramLabel = "PART", description = "Only these: ${COMPLETION-CANDIDATES}.")
  List<Part> parts = new ArrayList<>();

  @Option(names = "--seconds", description = "Of load on each JVM (default: ${DEFAULT-VALUE}).")
  int seconds = 60;

  @Option(
      names = "--rounds",
      description = "Of new JVMs for a service (default: ${DEFAULT-VALUE}).")
  int rounds = 4;

  @Option(names = "--tables", description = "Measure nothing, and print the stored results.")
  boolean tablesOnly;

  @Option(names = "--docs", description = "Also write the tables into docs/services-benchmark.md.")
  boolean docs;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (seconds < 1 || rounds < 1) {
      throw new IOException("--seconds and --rounds must be at least 1");
    }
    List<Part> all = List.of(Part.values());
    List<Part> chosen = parts.isEmpty() ? all : parts;
    if (!tablesOnly) {
      for (Part part : chosen) {
        System.err.println("Measuring into " + part.folder());
        part.measure(seconds, rounds);
      }
    }
    Path page = Workspace.root().resolve("docs/services-benchmark.md");
    for (Table table : Table.values()) {
      String text = table.render(chosen);
      if (!text.isEmpty()) {
        System.out.println(text);
        if (docs) {
          MarkdownTable.replace(page, table.label(), table.render(all));
        }
      }
    }
    if (docs) {
      MarkdownTable.replace(page, "machine", "Measured on " + Workspace.machine() + ".\n");
    }
    return 0;
  }
}
