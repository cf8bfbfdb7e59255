package dev.perfplay.analysis.internal.section;

import java.util.Arrays;

/** A hash table whose rows lie in one array, so that a look-up costs one cache miss. */
public final class LocationTable {
  private static final int FIRST_SLOTS = 64;
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  /** This many keys in a row, such as the fields of one object, get slots in a row. */
  private static final int RUN = 4;

  private final int stride;
  private long[] words;
  private int mask = FIRST_SLOTS - 1;
  private int size;

  @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the loads of a prefetch.
  private long prefetched;

  public LocationTable(int rowWords) {
    stride = rowWords + 1;
    words = new long[FIRST_SLOTS * stride];
  }

  /** The key of a location within a scope, such as a lock. Never 0, which marks a free slot. */
  public static long key(long scope, long location) {
    return (scope * SPREAD + location) | Long.MIN_VALUE;
  }

  /** The array of rows. {@link #findOrAdd} may replace it. */
  public long[] words() {
    return words;
  }

  public int size() {
    return size;
  }

  /** Where the key's row begins, or -1. */
  public int find(long key) {
    int at = slotOf(key);
    return words[at] == 0 ? -1 : at + 1;
  }

  /** Where the key's row begins. A new row is all zeros. */
  public int findOrAdd(long key) {
    int at = slotOf(key);
    if (words[at] == 0) {
      if (++size > mask - mask / 3) {
        grow();
        at = slotOf(key);
      }
      words[at] = key;
    }
    return at + 1;
  }

  /** Loads a section's rows with no branch between, so that their cache misses overlap. */
  public void prefetch(long scope, Footprint section) {
    long sum = 0;
    for (int entry = 0; entry < section.size(); entry++) {
      int at = home(key(scope, section.key(entry))) * stride;
      sum += words[at] + words[at + stride - 1];
    }
    prefetched = sum;
  }

  public void clear() {
    Arrays.fill(words, 0);
    size = 0;
  }

  private int home(long key) {
    long inRun = key & (RUN - 1);
    return (int) ((((key - inRun) * SPREAD) >>> 32) + inRun) & mask;
  }

  private int slotOf(long key) {
    int slot = home(key);
    while (words[slot * stride] != key && words[slot * stride] != 0) {
      // Past the run that is in the way. An odd step reaches every slot.
      slot = (slot + RUN + 1) & mask;
    }
    return slot * stride;
  }

  private void grow() {
    long[] old = words;
    words = new long[old.length * 2];
    mask = mask * 2 + 1;
    for (int at = 0; at < old.length; at += stride) {
      if (old[at] != 0) {
        System.arraycopy(old, at, words, slotOf(old[at]), stride);
      }
    }
  }
}
