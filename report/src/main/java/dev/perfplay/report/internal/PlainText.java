package dev.perfplay.report.internal;

/** Names come from the recorded program, which may put anything in them. */
public final class PlainText {
  private PlainText() {}

  /** Spells out what would move the cursor, end the line or reorder the text around it. */
  public static String of(String text) {
    if (text.codePoints().noneMatch(PlainText::isControl)) {
      return text;
    }
    StringBuilder plain = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              if (isControl(c)) {
                plain.append(String.format(c < 0x100 ? "\\x%02x" : "\\u%04x", c));
              } else {
                plain.appendCodePoint(c);
              }
            });
    return plain.toString();
  }

  /** Plain text in which nothing is Markdown, HTML, a table's bar, a mention or a bare link. */
  public static String markdown(String text) {
    return of(text)
        .replaceAll("[\\\\`*_\\[\\]<>|~$&!#]", "\\\\$0")
        .replaceAll("@(?=\\w)|:(?=//)|(?<=www)\\.", "$0&#8203;");
  }

  /** A Markdown code span, fit for a table's cell. */
  public static String markdownCode(String text) {
    String plain = of(text);
    if (plain.contains("|") || plain.isBlank()) {
      // A bar needs a backslash in a cell, which outside one would show.
      return markdown(text);
    }
    String fence = "`";
    while (plain.contains(fence)) {
      fence += "`";
    }
    return fence.length() == 1 ? fence + plain + fence : fence + " " + plain + " " + fence;
  }

  private static boolean isControl(int c) {
    int type = Character.getType(c);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR
        || type == Character.SURROGATE;
  }
}
