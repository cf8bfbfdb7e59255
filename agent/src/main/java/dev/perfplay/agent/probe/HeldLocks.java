package dev.perfplay.agent.probe;

import org.jspecify.annotations.Nullable;

/** The locks that one thread holds, oldest first. They may be released in any order. */
public final class HeldLocks {
  private static final Held[] NONE = {};

  private Held[] entries = NONE;
  private int size;

  public int size() {
    return size;
  }

  public Held get(int index) {
    return entries[index];
  }

  Held push(Object lock, int kind, int site) {
    if (size == entries.length) {
      grow();
    }
    Held held = entries[size];
    held.reentry = size > 0 && newest(lock, kind == Held.MONITOR) != null;
    held.lock = lock;
    held.kind = kind;
    held.site = site;
    held.canTrace = true;
    held.recorded = held.counted = held.traced = held.firstOfFrame = false;
    size++;
    return held;
  }

  private void grow() {
    Held[] grown = new Held[size * 2 + 1];
    for (int i = 0; i < grown.length; i++) {
      grown[i] = i < size ? entries[i] : new Held();
    }
    entries = grown;
  }

  @Nullable Held newest(Object lock, boolean monitor) {
    for (int i = size - 1; i >= 0; i--) {
      if (entries[i].lock == lock && (entries[i].kind == Held.MONITOR) == monitor) {
        return entries[i];
      }
    }
    return null;
  }

  @Nullable Held newestOfKind(Object lock, int kind) {
    for (int i = size - 1; i >= 0; i--) {
      if (entries[i].lock == lock && entries[i].kind == kind) {
        return entries[i];
      }
    }
    return null;
  }

  /** The entry that opened the section, below any re-entries. */
  @Nullable Held oldest(Object lock, boolean monitor) {
    for (int i = 0; i < size; i++) {
      if (entries[i].lock == lock && (entries[i].kind == Held.MONITOR) == monitor) {
        return entries[i];
      }
    }
    return null;
  }

  void remove(Held held) {
    held.lock = null;
    int last = size - 1;
    if (entries[last] != held) {
      int at = last;
      while (entries[at] != held) {
        at--;
      }
      System.arraycopy(entries, at + 1, entries, at, last - at);
      entries[last] = held;
    }
    size = last;
  }

  /** Keeps the sites that hold this lock, or any lock if it is null, off the count-only path. */
  void needEntries(@Nullable Object lock) {
    for (int i = 0; i < size; i++) {
      if ((lock == null || entries[i].lock == lock) && !Sites.NEEDS_ENTRY[entries[i].site]) {
        Sites.NEEDS_ENTRY[entries[i].site] = true;
      }
    }
  }

  /** Whether any of them is a lock that threads share. */
  boolean anyCounted() {
    for (int i = 0; i < size; i++) {
      if (entries[i].counted) {
        return true;
      }
    }
    return false;
  }
}
