package dev.perfplay.report;

import dev.perfplay.report.internal.PlainText;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntSupplier;

/**
 * What the reader's terminal can show.
 *
 * @param width the columns to wrap to
 * @param colour whether to use ANSI styles
 * @param unicode whether to use signs outside ASCII, such as × and µ
 */
public record Terminal(int width, boolean colour, boolean unicode) {
  private static final int DEFAULT_WIDTH = 100;
  private static final int NARROWEST = 40;

  /** Longer lines are hard to follow, however wide the window. */
  private static final int WIDEST = 120;

  public Terminal {
    width = Math.max(NARROWEST, Math.min(WIDEST, width));
  }

  /** For a file or a pipe. */
  public static Terminal plain() {
    return new Terminal(DEFAULT_WIDTH, false, false);
  }

  /** Standard output, as the environment describes it. */
  public static Terminal detect() {
    return of(System.getenv(), outputIsTerminal(), Terminal::askWidth);
  }

  /** The text with control characters spelled out, so that it cannot steer a terminal. */
  public static String safe(String text) {
    return PlainText.of(text);
  }

  static Terminal of(Map<String, String> environment, boolean terminal, IntSupplier windowWidth) {
    int width = number(environment.getOrDefault("COLUMNS", ""));
    if (width <= 0 && terminal) {
      width = windowWidth.getAsInt();
    }
    boolean capable = terminal && !"dumb".equals(environment.get("TERM"));
    boolean forced = !environment.getOrDefault("FORCE_COLOR", "").matches("0?");
    boolean refused = !environment.getOrDefault("NO_COLOR", "").isEmpty();
    boolean utf8 = "UTF-8".equalsIgnoreCase(System.getProperty("native.encoding"));
    return new Terminal(
        width > 0 ? width : DEFAULT_WIDTH, (capable || forced) && !refused, capable && utf8);
  }

  // System.console() also asks about standard input, and from JDK 22 to 24 exists for a pipe too.
  @SuppressWarnings("SystemConsoleNull")
  private static boolean outputIsTerminal() {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return System.console() != null;
    }
  }

  private static int askWidth() {
    try {
      Process stty =
          new ProcessBuilder("stty", "size")
              .redirectInput(new File("/dev/tty"))
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      String size = new String(stty.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
      return number(size.substring(size.indexOf(' ') + 1));
    } catch (IOException e) {
      return 0;
    }
  }

  private static int number(String text) {
    return text.strip().matches("\\d{1,5}") ? Integer.parseInt(text.strip()) : 0;
  }
}
