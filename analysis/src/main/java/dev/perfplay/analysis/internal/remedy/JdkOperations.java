package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.remedy.Anatomy.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Finds the calls of JDK collections that lie too deep in a section to have landmarks. Each shows
 * as a close run of accesses, such as a tree's descent to the entry that it then changes.
 */
final class JdkOperations {
  /** By collection: the positions of its accesses, and whether each carries. */
  private final Map<String, NavigableMap<Float, Boolean>> accesses = new HashMap<>();

  void add(String owner, float position, boolean carries) {
    accesses
        .computeIfAbsent(owner, unused -> new TreeMap<>())
        .merge(position, carries, Boolean::logicalOr);
  }

  /** The runs in which an access carries. A run ends at a gap of {@code apart} or more. */
  List<Span> carrying(double apart) {
    List<Span> runs = new ArrayList<>();
    for (NavigableMap<Float, Boolean> positions : accesses.values()) {
      float from = positions.firstKey();
      boolean carries = false;
      for (Map.Entry<Float, Boolean> access : positions.entrySet()) {
        carries |= access.getValue();
        Float next = positions.higherKey(access.getKey());
        if (next == null || next - access.getKey() >= apart) {
          if (carries) {
            runs.add(new Span(from, access.getKey()));
          }
          from = next == null ? from : next;
          carries = false;
        }
      }
    }
    return runs;
  }
}
