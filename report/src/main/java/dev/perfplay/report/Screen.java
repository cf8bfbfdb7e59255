package dev.perfplay.report;

import dev.perfplay.report.internal.PlainText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Wraps and styles text for a terminal. All text passes through here, and is made plain. */
final class Screen {
  enum Style {
    PLAIN(""),
    BOLD("1"),
    DIM("2"),
    GOOD("1;32"),
    WARN("1;33"),
    BAD("1;31"),
    PLACE("36");

    private final String code;

    Style(String code) {
      this.code = code;
    }

    Span of(String text) {
      return new Span(text, this);
    }
  }

  record Span(String text, Style style) {}

  private static final String INDENT = "   ";
  private static final int LABEL_WIDTH = 12;

  /** After a space, unless that would part a figure from its unit. */
  private static final Pattern BREAK = Pattern.compile("(?<= )(?!(?<=\\d )[nµum]?s\\b)");

  private final Terminal terminal;
  private final StringBuilder out = new StringBuilder();

  Screen(Terminal terminal) {
    this.terminal = terminal;
  }

  void blank() {
    out.append('\n');
  }

  /** Text from the left edge, whose later lines are indented. */
  void paragraph(Span... spans) {
    wrap(0, INDENT.length(), List.of(spans));
  }

  /** A lead-in and its text, from the left edge. */
  void note(Span lead, String text) {
    paragraph(lead, Style.PLAIN.of(text));
  }

  void indented(Span... spans) {
    out.append(INDENT);
    wrap(INDENT.length(), INDENT.length(), List.of(spans));
  }

  /** A label, and text that wraps beside it. */
  void row(String label, Span... spans) {
    row(Style.DIM.of(label), spans);
  }

  void row(Span label, Span... spans) {
    String text = INDENT + label.text();
    append(text, label.style());
    out.append(" ".repeat(Math.max(1, LABEL_WIDTH - text.length())));
    wrap(Math.max(LABEL_WIDTH, text.length() + 1), LABEL_WIDTH, List.of(spans));
  }

  // A word that is longer than the line stays whole, so that File.java:LINE remains a link.
  private void wrap(int start, int hang, List<Span> spans) {
    int column = start;
    boolean lineEmpty = true;
    List<Span> line = new ArrayList<>();
    for (List<Span> word : words(spans)) {
      String text = String.join("", word.stream().map(Span::text).toList());
      if (!lineEmpty && column + columns(text.stripTrailing()) > terminal.width()) {
        flush(line);
        out.append(" ".repeat(hang));
        column = hang;
      }
      line.addAll(word);
      column += columns(text);
      lineEmpty = false;
    }
    flush(line);
  }

  /** Each word with the space after it. One word may have several styles. */
  private List<List<Span>> words(List<Span> spans) {
    List<List<Span>> words = new ArrayList<>();
    boolean ended = true;
    for (Span span : spans) {
      for (String piece : BREAK.split(printable(span.text()), 0)) {
        if (piece.isEmpty()) {
          continue;
        }
        if (ended) {
          words.add(new ArrayList<>());
        }
        words.get(words.size() - 1).add(span.style().of(piece));
        ended = piece.endsWith(" ");
      }
    }
    return words;
  }

  private void flush(List<Span> line) {
    StringBuilder run = new StringBuilder();
    for (int i = 0; i < line.size(); i++) {
      Span span = line.get(i);
      boolean last = i == line.size() - 1;
      run.append(span.text());
      if (last || line.get(i + 1).style() != span.style()) {
        append(last ? run.toString().stripTrailing() : run.toString(), span.style());
        run.setLength(0);
      }
    }
    line.clear();
    out.append('\n');
  }

  private void append(String text, Style style) {
    if (terminal.colour() && style != Style.PLAIN && !text.isBlank()) {
      out.append("\u001b[").append(style.code).append('m').append(text).append("\u001b[0m");
    } else {
      out.append(text);
    }
  }

  private String printable(String text) {
    String plain = PlainText.of(text);
    return terminal.unicode()
        ? plain
        : plain.replace("×", "x").replace("µ", "u").replace("–", "-").replace("→", "->");
  }

  /** East Asian scripts and emoji take two columns. */
  private static int columns(String text) {
    return text.codePoints().map(c -> c >= 0x2e80 ? 2 : 1).sum();
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
