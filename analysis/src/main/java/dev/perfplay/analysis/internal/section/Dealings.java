package dev.perfplay.analysis.internal.section;

import java.util.HashSet;
import java.util.Set;

/** What one section, or all those of a site, had to do with conditions and other locks. */
public final class Dealings {
  private static final int MOST_NESTINGS = 256;

  /** Whether a condition of the lock was signalled. */
  public boolean signalled;

  public final Set<Nesting> nestings = new HashSet<>();

  /** Inside a section, the second lock was taken while the first was held. */
  public record Nesting(long first, long second) {
    public Nesting reversed() {
      return new Nesting(second, first);
    }
  }

  public void add(Dealings other) {
    signalled |= other.signalled;
    if (nestings.size() < MOST_NESTINGS) {
      nestings.addAll(other.nestings);
    }
  }

  void nested(long first, long second) {
    if (nestings.size() < MOST_NESTINGS) {
      nestings.add(new Nesting(first, second));
    }
  }
}
