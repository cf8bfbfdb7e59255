package dev.perfplay.report;

import static dev.perfplay.report.internal.PlainText.markdown;

import java.util.Collections;
import java.util.List;

/** Builds a Markdown document. Headings and cells are Markdown already; all else is plain text. */
final class MarkdownPage {
  private final StringBuilder out = new StringBuilder();
  private boolean inList;

  MarkdownPage(String title) {
    out.append("## ").append(title).append('\n');
  }

  void heading(String heading) {
    block("### " + heading);
  }

  void paragraph(String text) {
    block(markdown(text));
  }

  void note(String label, String text) {
    block(labelled(label, text));
  }

  void item(String label, String text) {
    out.append(inList ? "- " : "\n- ").append(labelled(label, text)).append('\n');
    inList = true;
  }

  /** A table, unless it has no rows. */
  void table(List<String> header, List<List<String>> rows) {
    if (!rows.isEmpty()) {
      block(row(header) + "\n" + row(Collections.nCopies(header.size(), "---")));
      rows.forEach(cells -> out.append(row(cells)).append('\n'));
    }
  }

  private void block(String block) {
    out.append('\n').append(block).append('\n');
    inList = false;
  }

  private static String labelled(String label, String text) {
    return "**" + markdown(label) + (label.endsWith("?") ? "" : ":") + "** " + markdown(text);
  }

  private static String row(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |";
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
