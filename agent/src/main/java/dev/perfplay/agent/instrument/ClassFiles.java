package dev.perfplay.agent.instrument;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads a loaded class's file, which is far cheaper than retransforming it to have a look. */
final class ClassFiles {
  private ClassFiles() {}

  static byte @Nullable [] of(Class<?> type) {
    try (InputStream in =
        type.getResourceAsStream('/' + type.getName().replace('.', '/') + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException | RuntimeException | LinkageError closedLoader) {
      return null;
    }
  }
}
