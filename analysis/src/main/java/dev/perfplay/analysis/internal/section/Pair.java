package dev.perfplay.analysis.internal.section;

import dev.perfplay.analysis.PairKind;
import org.jspecify.annotations.Nullable;

/** Two sections that hold one lock directly after each other, in different threads. */
public final class Pair {
  public final Hold first;
  public final Hold second;

  /** Null until the second has ended, and where the kind must come from the mix of its sites. */
  public @Nullable PairKind kind;

  /** Whether the first one's release is what the second waited for. */
  public boolean blocking;

  /** The next pair with the same second section. Only readers give it more than one. */
  public final @Nullable Pair sibling;

  /** The next pair whose gain awaits the same first section's thread. */
  public @Nullable Pair nextPending;

  Pair(Hold first, Hold second, @Nullable Pair sibling) {
    this.first = first;
    this.second = second;
    this.sibling = sibling;
  }

  void classify() {
    if (first.isKnown() && second.isKnown()) {
      kind = first.footprint.kindBefore(second.footprint);
    } else if (second.window.isComplete()) {
      kind = PairKind.UNKNOWN;
    }
  }

  /** One number for two small ones, in their order. */
  public static long key(int first, int second) {
    return (long) first << 32 | second;
  }

  public static int firstOf(long key) {
    return (int) (key >>> 32);
  }

  public static int secondOf(long key) {
    return (int) key;
  }
}
