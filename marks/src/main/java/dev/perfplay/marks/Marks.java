package dev.perfplay.marks;

import org.jspecify.annotations.NullMarked;

/** Names moments of a run, for {@code perfplay analyze --from NAME --to NAME}. */
@NullMarked
public final class Marks {
  private Marks() {}

  /** Does nothing unless the program is being recorded. The name is stored as it is. */
  public static void mark(String name) {
    // The recorder puts its probe here.
  }
}
