package dev.perfplay.agent.probe;

import org.jspecify.annotations.Nullable;

/**
 * The locks that one thread holds, oldest first. They may be released in any order. Deep recursion
 * and taking every stripe of a table must not cost time quadratic in the locks held.
 */
public final class HeldLocks {
  private static final Held[] NONE = {};

  /** So many entries are searched without first asking whether the lock can be among them. */
  private static final int FEW = 32;

  /** A ring, whose length is a power of two. */
  private Held[] entries = NONE;

  private int first;
  private int size;
  private int explicitLocks;

  /** The explicit locks, once the thread has held more than a few locks. */
  private @Nullable LockFilter filter;

  public int size() {
    return size;
  }

  int explicitLocks() {
    return explicitLocks;
  }

  public Held get(int index) {
    return entries[(first + index) & (entries.length - 1)];
  }

  private void set(int index, Held held) {
    entries[(first + index) & (entries.length - 1)] = held;
  }

  Held push(Object lock, int kind, int site) {
    if (size == entries.length) {
      grow();
    }
    Held held = get(size);
    Held outer = size == 0 ? null : reentered(lock, kind == Held.MONITOR);
    held.reentry = outer != null;
    held.outerSite = outer == null ? 0 : outer.site;
    if (kind != Held.MONITOR) {
      if (filter != null) {
        filter.add(lock);
      }
      explicitLocks++;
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
    Held[] grown = new Held[size == 0 ? 1 : size * 2];
    LockFilter larger = grown.length > FEW ? new LockFilter(grown.length) : null;
    for (int i = 0; i < grown.length; i++) {
      Held held = i < size ? get(i) : new Held();
      grown[i] = held;
      if (larger != null && held.lock != null && held.kind != Held.MONITOR) {
        larger.add(held.lock);
      }
    }
    entries = grown;
    first = 0;
    filter = larger;
  }

  private @Nullable Held reentered(Object lock, boolean monitor) {
    if (!monitor || size <= FEW) {
      return newest(lock, monitor);
    }
    Held recent = newestFrom(size - FEW, lock, true);
    return recent != null || !Thread.holdsLock(lock) ? recent : newest(lock, true);
  }

  @Nullable Held newest(Object lock, boolean monitor) {
    return monitor || mostEntries(lock) > 0 ? newestFrom(0, lock, monitor) : null;
  }

  private @Nullable Held newestFrom(int lowest, Object lock, boolean monitor) {
    for (int i = size - 1; i >= lowest; i--) {
      Held held = get(i);
      if (held.lock == lock && (held.kind == Held.MONITOR) == monitor) {
        return held;
      }
    }
    return null;
  }

  /** For an explicit lock. */
  @Nullable Held newestOfKind(Object lock, int kind) {
    int most = mostEntries(lock);
    // Stripes are often released in the order in which they were taken.
    for (int i = 0; most == 1 && size > FEW && i < FEW; i++) {
      if (get(i).lock == lock && get(i).kind == kind) {
        return get(i);
      }
    }
    for (int i = size - 1; most > 0 && i >= 0; i--) {
      if (get(i).lock == lock && get(i).kind == kind) {
        return get(i);
      }
    }
    return null;
  }

  /** The entry that opened the section, below any re-entries. */
  @Nullable Held oldest(Object lock, boolean monitor) {
    int searched = monitor || mostEntries(lock) > 0 ? size : 0;
    for (int i = 0; i < searched; i++) {
      Held held = get(i);
      if (held.lock == lock && (held.kind == Held.MONITOR) == monitor) {
        return held;
      }
    }
    return null;
  }

  @Nullable Held oldestExplicit() {
    for (int i = 0; i < size; i++) {
      if (get(i).kind != Held.MONITOR) {
        return get(i);
      }
    }
    return null;
  }

  private int mostEntries(Object explicitLock) {
    return filter == null || size <= FEW ? explicitLocks : filter.mostEntries(explicitLock);
  }

  void remove(Held held) {
    boolean explicit = held.kind != Held.MONITOR;
    if (explicit && filter != null && held.lock != null) {
      filter.remove(held.lock);
    }
    if (get(size - 1) != held) {
      closeGap(held);
    }
    held.lock = null;
    explicitLocks -= explicit ? 1 : 0;
    size--;
  }

  /** Moves the entry just outside the others, past the nearer end. */
  private void closeGap(Held held) {
    int last = size - 1;
    int distance = 0;
    while (distance < last && get(distance) != held && get(last - distance) != held) {
      distance++;
    }
    if (get(distance) == held) {
      for (int i = distance; i > 0; i--) {
        set(i, get(i - 1));
      }
      set(0, held);
      first = (first + 1) & (entries.length - 1);
    } else {
      for (int i = last - distance; i < last; i++) {
        set(i, get(i + 1));
      }
      set(last, held);
    }
  }

  /** Keeps the sites of all these locks off the count-only path. */
  void needEntries() {
    for (int i = 0; i < size; i++) {
      needEntry(get(i).site);
    }
  }

  static void needEntry(int site) {
    if (!Sites.NEEDS_ENTRY[site]) {
      Sites.NEEDS_ENTRY[site] = true;
    }
  }

  /** Whether any of them is a lock that threads share. */
  boolean anyCounted() {
    for (int i = 0; i < size; i++) {
      if (get(i).counted) {
        return true;
      }
    }
    return false;
  }
}
