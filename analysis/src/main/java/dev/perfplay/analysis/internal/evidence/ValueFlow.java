package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Footprint;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.LocationTable;
import dev.perfplay.analysis.internal.section.Touch;

/** Follows each location under each lock, to tell scratch from what carries values. */
public final class ValueFlow {
  /** Sections read the location and then changed it, one after another. */
  public static final int CHAINED = 1 << 4;

  static final int MANY_THREADS = 1 << 5;

  private static final int LIMIT = 1_390_000;
  private static final int STATE = Touch.WORDS;
  private static final int FACTS = 0x3f;
  private static final int REWRITTEN = 1 << 6;
  private static final int READ_THEN_CHANGED = Touch.EXPOSED | Touch.READ | Touch.CHANGED;

  // After the merged touch of all sections: the first thread above the state's flags.
  private final LocationTable rows = new LocationTable(Touch.WORDS + 1);

  void prefetch(long lock, Footprint footprint) {
    rows.prefetch(lock, footprint);
  }

  /** Adds one entry of a section's footprint, and returns the facts about its location. */
  int add(long lock, int thread, Footprint footprint, int entry) {
    if (rows.size() >= LIMIT) {
      rows.clear();
    }
    int row = rows.findOrAdd(LocationTable.key(lock, footprint.key(entry)));
    long[] words = rows.words();
    int flags = footprint.flags(entry);
    boolean first = words[row] == 0;
    Touch.merge(words, row, flags, footprint.first(entry), footprint.second(entry));
    long state = first ? (long) thread << 32 : words[row + STATE];
    if ((flags & READ_THEN_CHANGED) == READ_THEN_CHANGED) {
      state |= (state & REWRITTEN) != 0 ? CHAINED : REWRITTEN;
    }
    if (!first) {
      state |= state >>> 32 != thread ? MANY_THREADS : 0;
      state |= factsOf(words, row);
    }
    words[row + STATE] = state;
    return (int) state & FACTS;
  }

  /** The facts about a location of the section, as {@link FieldUse#facts} gives them. */
  public int facts(Hold hold, int entry, boolean twoThreadsSeen) {
    int row = rows.find(LocationTable.key(hold.lock.id, hold.footprint.key(entry)));
    int facts = row < 0 ? 0 : (int) rows.words()[row + STATE] & FACTS;
    return twoThreadsSeen && (facts & MANY_THREADS) == 0 ? 0 : facts;
  }

  private static int factsOf(long[] words, int row) {
    long all = words[row];
    if ((all & Touch.ANY_WRITE) == 0) {
      return 0;
    }
    int facts = FieldUse.OVERLAPS | ((all & Touch.READ) != 0 ? FieldUse.READ_BACK : 0);
    if (Touch.conflict(words, row, words, row)) {
      facts |= FieldUse.CLASHES | ((all & Touch.EXPOSED) != 0 ? FieldUse.CARRIES : 0);
    }
    return facts;
  }
}
