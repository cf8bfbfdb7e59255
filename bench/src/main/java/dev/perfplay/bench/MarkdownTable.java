package dev.perfplay.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.stream.Collectors;

/** A table for the terminal and the docs. */
public final class MarkdownTable {
  private final StringBuilder text = new StringBuilder();

  public MarkdownTable(String... headings) {
    row((Object[]) headings);
    text.append("|").append(String.join("|", Collections.nCopies(headings.length, "---")));
    text.append("|\n");
  }

  /** Adds a row. A double gets two decimals, and NaN an empty cell. */
  public MarkdownTable row(Object... cells) {
    text.append(
        Arrays.stream(cells)
            .map(MarkdownTable::cell)
            .collect(Collectors.joining(" | ", "| ", " |\n")));
    return this;
  }

  /** Puts {@code content} between {@code <!-- NAME -->} and {@code <!-- /NAME -->} in a page. */
  public static void replace(Path page, String name, String content) throws IOException {
    String old = Files.readString(page);
    String opening = "<!-- " + name + " -->\n";
    int from = old.indexOf(opening);
    int to = old.indexOf("<!-- /" + name + " -->");
    if (from < 0 || to < from) {
      throw new IOException(page + " has no place marked " + opening.strip());
    }
    Files.writeString(page, old.substring(0, from) + opening + content + old.substring(to));
  }

  /** A value as {@link #row} writes it. */
  public static String cell(Object value) {
    if (value instanceof Double number) {
      return number.isNaN() ? "" : String.format(Locale.ROOT, "%.2f", number);
    }
    return value.toString().replace("|", "\\|");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
