package dev.perfplay.agent.probe;

import org.jspecify.annotations.Nullable;

/** The locks that one thread holds, oldest first. They may be released in any order. */
public final class HeldLocks {
  private static final Held[] NONE = {};

  /** Older entries are searched only for a monitor that is held, or recursion is quadratic. */
  private static final int SEARCHED_MONITORS = 32;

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
    Held outer = size == 0 ? null : reentered(lock, kind == Held.MONITOR);
    held.reentry = outer != null;
    if (outer != null) {
      needEntry(outer.site);
      needEntry(site);
    }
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

  private @Nullable Held reentered(Object lock, boolean monitor) {
    if (!monitor || size <= SEARCHED_MONITORS) {
      return newest(lock, monitor);
    }
    Held recent = newestFrom(size - SEARCHED_MONITORS, lock, true);
    return recent != null || !Thread.holdsLock(lock) ? recent : newest(lock, true);
  }

  @Nullable Held newest(Object lock, boolean monitor) {
    return newestFrom(0, lock, monitor);
  }

  private @Nullable Held newestFrom(int first, Object lock, boolean monitor) {
    for (int i = size - 1; i >= first; i--) {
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
      int at = entries[0] == held ? 0 : last;
      while (entries[at] != held) {
        at--;
      }
      System.arraycopy(entries, at + 1, entries, at, last - at);
      entries[last] = held;
    }
    size = last;
  }

  /** Keeps the sites of all these locks off the count-only path. */
  void needEntries() {
    for (int i = 0; i < size; i++) {
      needEntry(entries[i].site);
    }
  }

  private static void needEntry(int site) {
    if (!Sites.NEEDS_ENTRY[site]) {
      Sites.NEEDS_ENTRY[site] = true;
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
