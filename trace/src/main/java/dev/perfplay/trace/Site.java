package dev.perfplay.trace;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A place in the program.
 *
 * @param method {@code class#method}, a native function's name, or {@code binary+0xOFFSET}
 * @param file the source file, or empty
 * @param line the line, or 0
 * @param endLine for an acquire, the last line of its region; otherwise {@code line}
 * @param platform whether the code belongs to the JDK or the C and C++ libraries
 * @param via for a platform site, the first caller outside the platform, where it is known
 */
public record Site(
    String method, String file, int line, int endLine, boolean platform, @Nullable Site via) {
  /** Site 0 of every trace. */
  public static final Site UNKNOWN = of("unknown", "", 0);

  /** One line of the program's own code. */
  public static Site of(String method, String file, int line) {
    return new Site(method, file, line, line, false, null);
  }

  public Site withVia(@Nullable Site caller) {
    return new Site(method, file, line, endLine, platform, caller);
  }

  // Written out, since the generated forms are slow until compiled and a recorder runs them cold.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Site site
        && line == site.line
        && endLine == site.endLine
        && platform == site.platform
        && method.equals(site.method)
        && file.equals(site.file)
        && Objects.equals(via, site.via);
  }

  @Override
  public int hashCode() {
    return (method.hashCode() * 31 + line) * 31 + Objects.hashCode(via);
  }

  /** The form of the text trace: {@code method@File:LINE}. */
  @Override
  public String toString() {
    return method + "@" + file + ":" + line;
  }
}
