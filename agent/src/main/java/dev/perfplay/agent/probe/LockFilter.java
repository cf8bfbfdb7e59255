package dev.perfplay.agent.probe;

/** A counting Bloom filter, which says at once that a lock is not among a thread's many. */
final class LockFilter {
  private static final int SLOTS_PER_LOCK = 16;

  private final char[] counts;

  /** The capacity is a power of two. */
  LockFilter(int capacity) {
    counts = new char[capacity * SLOTS_PER_LOCK];
  }

  void add(Object lock) {
    int hash = System.identityHashCode(lock);
    counts[firstSlot(hash)]++;
    counts[secondSlot(hash)]++;
  }

  void remove(Object lock) {
    int hash = System.identityHashCode(lock);
    counts[firstSlot(hash)]--;
    counts[secondSlot(hash)]--;
  }

  /** How often the lock may have been added, at most. */
  int mostEntries(Object lock) {
    int hash = System.identityHashCode(lock);
    int first = counts[firstSlot(hash)];
    int second = counts[secondSlot(hash)];
    return first < second ? first : second;
  }

  private int firstSlot(int hash) {
    return hash & (counts.length - 1);
  }

  private int secondSlot(int hash) {
    return (hash >>> 15) & (counts.length - 1);
  }
}
