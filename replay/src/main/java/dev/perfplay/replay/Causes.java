package dev.perfplay.replay;

import java.util.BitSet;
import java.util.stream.IntStream;

/** For each step, the steps of other threads that it waits for. */
final class Causes {
  private final int[] first;
  private final int[] causes;
  private final BitSet awaited = new BitSet();

  Causes(Script script, Edges edges) {
    first = new int[script.steps() + 1];
    int[] kept =
        IntStream.range(0, edges.causes.size())
            .filter(
                edge ->
                    script.lane.getInt(edges.causes.getInt(edge))
                        != script.lane.getInt(edges.effects.getInt(edge)))
            .toArray();
    for (int edge : kept) {
      first[edges.effects.getInt(edge)]++;
    }
    for (int step = 1; step < first.length; step++) {
      first[step] += first[step - 1];
    }
    causes = new int[kept.length];
    for (int edge : kept) {
      int cause = edges.causes.getInt(edge);
      causes[--first[edges.effects.getInt(edge)]] = cause;
      awaited.set(cause);
    }
  }

  int count(int step) {
    return first[step + 1] - first[step];
  }

  int get(int step, int index) {
    return causes[first[step] + index];
  }

  boolean isAwaited(int step) {
    return awaited.get(step);
  }
}
