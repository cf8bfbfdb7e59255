package dev.perfplay.analysis.internal.section;

/**
 * The last few holders of a lock, so that a wait in a queue is charged to the slow holder at its
 * head and not to the quick one just ahead. Sections in a row of one party count as one entry.
 */
public final class HolderLog {
  public static final int CAPACITY = 6;
  private static final int STRIDE = 3;

  // Newest first: the party (negative if shared), the first acquire and the last release.
  private final long[] words = new long[CAPACITY * STRIDE];

  /** A party is a positive number for a site with a stack. */
  public void add(int party, boolean shared, long from, long to) {
    long signed = shared ? -party : party;
    if (words[0] != signed) {
      System.arraycopy(words, 0, words, STRIDE, words.length - STRIDE);
      words[0] = signed;
      words[1] = from;
    }
    words[2] = to;
  }

  public int party(int entry) {
    return (int) Math.abs(words[entry * STRIDE]);
  }

  /** For how long the entry kept the section waiting. */
  public long overlap(int entry, Hold waiter) {
    int at = entry * STRIDE;
    if (words[at] == 0 || (words[at] < 0 && waiter.shared)) {
      return 0;
    }
    long from = Math.max(words[at + 1], waiter.requested);
    return Math.max(0, Math.min(words[at + 2], waiter.acquired) - from);
  }
}
