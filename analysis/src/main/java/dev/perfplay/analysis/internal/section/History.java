package dev.perfplay.analysis.internal.section;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/**
 * Finds the latest earlier section that a section conflicts with, in constant time for each
 * location. "Latest" is by a positive stamp, such as a time or a number; 0 means none.
 *
 * <p>Benign is not transitive, so the last writer is not enough. For reads, writes and updates each
 * it keeps the latest stamp with its value, and the latest stamp with any other value.
 */
public final class History {
  private static final int READS = 0;
  private static final int WRITES = 3;
  private static final int UPDATES = 6;
  private static final int CHANGED = 9;
  private static final int ORDERED = 10;

  private final LocationTable rows = new LocationTable(ORDERED + 1);

  /** For each bit the latest stamp that set it, and then for each the latest that cleared it. */
  private final Long2ObjectOpenHashMap<long[]> bits = new Long2ObjectOpenHashMap<>();

  /** Roughly how many rows' worth of memory it holds. */
  public int size() {
    return rows.size() + bits.size() * 10;
  }

  public void clear() {
    rows.clear();
    bits.clear();
  }

  /** The greatest stamp in the scope of a section that conflicts with this later one. */
  public long latestConflict(long scope, Footprint section) {
    long latest = 0;
    rows.prefetch(scope, section);
    for (int entry = 0; entry < section.size(); entry++) {
      long key = LocationTable.key(scope, section.key(entry));
      int row = rows.find(key);
      if (row >= 0) {
        latest = Math.max(latest, latestConflict(key, row, section, entry));
      }
    }
    return latest;
  }

  public void add(long scope, Footprint section, long stamp) {
    rows.prefetch(scope, section);
    for (int entry = 0; entry < section.size(); entry++) {
      long key = LocationTable.key(scope, section.key(entry));
      int row = rows.findOrAdd(key);
      long[] words = rows.words();
      int flags = section.flags(entry);
      if ((flags & Touch.ORDERED) != 0) {
        raise(words, row + ORDERED, stamp);
      } else if ((flags & Touch.UPDATE) != 0) {
        note(words, row + UPDATES, stamp, Touch.operation(flags), false);
        if (Touch.operation(flags) == Touch.BITWISE) {
          long[] stamps = bits.computeIfAbsent(key, unused -> new long[2 * Long.SIZE]);
          raiseBits(stamps, 0, section.first(entry), stamp);
          raiseBits(stamps, Long.SIZE, section.second(entry), stamp);
        }
      } else {
        if ((flags & Touch.READ) != 0) {
          note(words, row + READS, stamp, section.first(entry), (flags & Touch.READS_DIFFER) != 0);
        }
        if ((flags & Touch.WRITE) != 0) {
          boolean several = (flags & Touch.WRITES_DIFFER) != 0;
          note(words, row + WRITES, stamp, section.second(entry), several);
          raise(words, row + CHANGED, (flags & Touch.CHANGED) != 0 ? stamp : 0);
        }
      }
    }
  }

  private long latestConflict(long key, int row, Footprint section, int entry) {
    long[] words = rows.words();
    int flags = section.flags(entry);
    long latest = words[row + ORDERED];
    if ((flags & (Touch.ORDERED | Touch.UPDATE)) != 0) {
      boolean ordered = (flags & Touch.ORDERED) != 0;
      latest = Math.max(latest, Math.max(any(words, row + READS), any(words, row + WRITES)));
      latest = Math.max(latest, other(words, row + UPDATES, Touch.operation(flags), ordered));
      long[] stamps = ordered || Touch.operation(flags) != Touch.BITWISE ? null : bits.get(key);
      if (stamps != null) {
        latest = Math.max(latest, latestBit(stamps, Long.SIZE, section.first(entry)));
        latest = Math.max(latest, latestBit(stamps, 0, section.second(entry)));
      }
      return latest;
    }
    latest = Math.max(latest, any(words, row + UPDATES));
    if ((flags & Touch.READ) != 0) {
      latest = Math.max(latest, words[row + CHANGED]);
    }
    if ((flags & Touch.WRITE) != 0) {
      boolean several = (flags & Touch.WRITES_DIFFER) != 0;
      latest = Math.max(latest, other(words, row + READS, section.second(entry), several));
      latest = Math.max(latest, other(words, row + WRITES, section.second(entry), several));
    }
    return latest;
  }

  // The three words at `at`: the latest stamp, its value, and the latest stamp of another value.
  private static void note(long[] words, int at, long stamp, long value, boolean several) {
    if (several || (words[at + 1] != value && stamp <= words[at])) {
      raise(words, at + 2, stamp);
    } else if (words[at + 1] == value) {
      raise(words, at, stamp);
    } else {
      raise(words, at + 2, words[at]);
      words[at] = stamp;
      words[at + 1] = value;
    }
  }

  private static long other(long[] words, int at, long value, boolean several) {
    return several || words[at + 1] != value ? any(words, at) : words[at + 2];
  }

  private static long any(long[] words, int at) {
    return Math.max(words[at], words[at + 2]);
  }

  private static void raise(long[] words, int at, long stamp) {
    words[at] = Math.max(words[at], stamp);
  }

  private static void raiseBits(long[] stamps, int from, long mask, long stamp) {
    for (long rest = mask; rest != 0; rest &= rest - 1) {
      raise(stamps, from + Long.numberOfTrailingZeros(rest), stamp);
    }
  }

  private static long latestBit(long[] stamps, int from, long mask) {
    long latest = 0;
    for (long rest = mask; rest != 0; rest &= rest - 1) {
      latest = Math.max(latest, stamps[from + Long.numberOfTrailingZeros(rest)]);
    }
    return latest;
  }
}
