package dev.perfplay.replay;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A section as the replay needs it. Holds and locks are numbered densely. */
final class Hold {
  final int lock;
  final boolean shared;
  final boolean unknown;
  final int acquireStep;
  int releaseStep = Script.NO_STEP;

  /** The holds that it follows in the ULCP-free trace. */
  final IntArrayList sources = new IntArrayList(0);

  /** Whether some hold follows it there, which gives it an auxiliary lock. */
  boolean isSource;

  Hold(int lock, boolean shared, boolean unknown, int acquireStep) {
    this.lock = lock;
    this.shared = shared;
    this.unknown = unknown;
    this.acquireStep = acquireStep;
  }
}
