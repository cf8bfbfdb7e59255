package dev.perfplay.bench.pthread;

import dev.perfplay.bench.MarkdownTable;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;

/** A program's latest figures by column. They are kept on disk, so a run can be made in pieces. */
final class Figures {
  private final Path file;
  private final Properties cells = new Properties();

  Figures(Subject subject) throws IOException {
    file = Workspace.folder("native").resolve(subject.label() + ".properties");
    if (Files.exists(file)) {
      try (Reader in = Files.newBufferedReader(file)) {
        cells.load(in);
      }
    }
    cells.put("paper: sections", subject.paperSections);
    cells.put("paper: the same four", subject.paperPairs);
    cells.put("paper: groups, top share", subject.paperGroups);
    cells.put("paper: full / dynamic", subject.paperLocksets);
  }

  void put(String column, String text) throws IOException {
    cells.put(column, text);
    try (Writer out = Files.newBufferedWriter(file)) {
      cells.store(out, null);
    }
  }

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String factor(double number) {
    return String.format(Locale.ROOT, "%.2f", number);
  }

  static String percent(double share) {
    // Rounding first keeps a tiny negative share from printing as -0.0.
    return String.format(Locale.ROOT, "%.1f%%", (double) Math.round(1000 * share) / 10);
  }

  static MarkdownTable table(List<String> columns) throws IOException {
    List<String> headings = new ArrayList<>(List.of("program"));
    headings.addAll(columns);
    MarkdownTable table = new MarkdownTable(headings.toArray(String[]::new));
    for (Subject subject : Subject.values()) {
      Properties cells = new Figures(subject).cells;
      List<String> row = new ArrayList<>(List.of(subject.label()));
      columns.forEach(column -> row.add(cells.getProperty(column, "")));
      table.row(row.toArray());
    }
    return table;
  }
}
