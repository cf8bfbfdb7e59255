package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Code;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call that probes would model, not follow. A dry run needs its result and so goes in, but
 * records only what the model would.
 */
final class Veil {
  final Code call;

  /** Nothing that it does is an access, and what it stores stays private. */
  final boolean asks;

  /** The arrays among its arguments. */
  final List<Object> arrays = new ArrayList<>();

  /** Its steps if they are fixed, or less than 0. */
  int fixedSteps;

  long steps;

  /** The string builder that it sets the length of, and that length before. */
  @Nullable Object builder;

  long oldLength;

  Veil(Code call, boolean asks) {
    this.call = call;
    this.asks = asks;
  }

  /** The instruction to which an access of the array is put down, or null if it is hidden. */
  @Nullable Code codeFor(Object array) {
    for (int i = 0; i < arrays.size(); i++) {
      if (arrays.get(i) == array) {
        return call;
      }
    }
    return null;
  }
}
