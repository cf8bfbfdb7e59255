package dev.perfplay.replay;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Pairs of steps, of which the second may not happen before the first. */
final class Edges {
  final IntArrayList causes = new IntArrayList();
  final IntArrayList effects = new IntArrayList();

  void add(int cause, int effect) {
    causes.add(cause);
    effects.add(effect);
  }

  void addAll(Edges other) {
    causes.addAll(other.causes);
    effects.addAll(other.effects);
  }
}
