package dev.perfplay.replay;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The auxiliary locks of one open section: its own, exclusively, and its sources', shared. */
final class Lockset {
  private final Stage stage;
  private final IntArrayList sources = new IntArrayList();
  private int hold;
  private boolean hasOwn;

  Lockset(Stage stage) {
    this.stage = stage;
  }

  /** Chooses the locks when the section arrives, before it waits for its sources. */
  void choose(int number) {
    Script script = stage.plan.script();
    Hold section = script.holds.get(number);
    boolean full = stage.plan.locking() == Locking.FULL_LOCKSETS;
    hold = number;
    hasOwn = section.isSource;
    sources.clear();
    for (int i = 0; i < section.sources.size(); i++) {
      int source = section.sources.getInt(i);
      if (full || !stage.progress.isDone(script.holds.get(source).releaseStep)) {
        sources.add(source);
      }
    }
  }

  boolean belongsTo(int number) {
    return hold == number;
  }

  boolean isEmpty() {
    return !hasOwn && sources.isEmpty();
  }

  void lock() {
    for (int i = 0; i < sources.size(); i++) {
      stage.locks[sources.getInt(i)].lock(true, stage.pace);
    }
    if (hasOwn) {
      stage.locks[hold].lock(false, stage.pace);
    }
  }

  void unlock() {
    if (hasOwn) {
      stage.locks[hold].release(false);
    }
    for (int i = 0; i < sources.size(); i++) {
      stage.locks[sources.getInt(i)].release(true);
    }
  }
}
