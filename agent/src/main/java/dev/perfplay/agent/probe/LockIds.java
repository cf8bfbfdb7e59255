package dev.perfplay.agent.probe;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * One thread's most recent locks and their ids. An id is the identity hash, which is slow to get
 * from a contended monitor and so is worth a cache. The cache is weak, to keep no lock alive.
 */
final class LockIds {
  static final class Entry extends WeakReference<Object> {
    final int id;

    /** The window in which the thread last offered a stack for this lock. */
    int sampledIn = -1;

    Entry(Object lock) {
      super(lock);
      id = System.identityHashCode(lock);
    }
  }

  private static final int SIZE = 4;

  private final @Nullable Entry[] entries = new Entry[SIZE];

  /** The log is busy meanwhile, since references may hold probes. */
  Entry of(Object lock, int site, ThreadLog log) {
    log.busy = true;
    try {
      Entry entry = entries[site & (SIZE - 1)];
      if (entry == null || entry.get() != lock) {
        entry = new Entry(lock);
        entries[site & (SIZE - 1)] = entry;
      }
      return entry;
    } finally {
      log.busy = false;
    }
  }
}
