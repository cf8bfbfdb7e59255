package dev.perfplay.bench.services;

import dev.perfplay.bench.MarkdownTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of docs/services-benchmark.md. Each part stores its rows, so it can run alone. */
enum Table {
  OVERHEAD(
      "service | recorder | requests/s | slow-down | each round | second half | server CPU a request"
          + " | 99th percentile, ms | slowest, ms | failed | start-up, s | file, MB"),
  REPORTS("service | sections a second | unknown pairs | report, s | predicted for all findings"),
  FINDINGS("service | finding | share of threads' time | kind | remedy | throughput"),
  ATTACH("stretch | requests/s | beside the twin | 99th percentile, ms | slowest, ms | failed"),
  PLANTED("fault | named first | as | predicted throughput | locks blamed | found"),
  GAIN("recording | predicted throughput | range | measured | error"),
  SUITES("suite | run | passed | failed | skipped | differ at first | differ when repeated");

  private static final String TAB = "\t";

  private final String headings;

  Table(String headings) {
    this.headings = headings;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  void save(Part part, List<List<?>> rows) throws IOException {
    Files.write(
        file(part),
        rows.stream()
            .map(row -> row.stream().map(MarkdownTable::cell).collect(Collectors.joining(TAB)))
            .toList());
  }

  /** The stored rows of these parts, or an empty string if there is none. */
  String render(List<Part> parts) throws IOException {
    MarkdownTable table = new MarkdownTable(headings.split(" \\| ", -1));
    boolean any = false;
    for (Part part : parts) {
      if (Files.exists(file(part))) {
        try (Stream<String> rows = Files.lines(file(part))) {
          rows.forEach(row -> table.row((Object[]) row.split(TAB, -1)));
        }
        any = true;
      }
    }
    return any ? table.toString() : "";
  }

  private Path file(Part part) throws IOException {
    return part.folder().resolve(label() + ".tsv");
  }
}
