package dev.perfplay.trace;

/**
 * What a stretch of the run records. A section belongs to the window in which it was requested, and
 * is recorded up to its release. Starts, ends, forks and joins are in every window.
 */
public enum WindowKind {
  /** Every section with its times and accesses, and all order and blocking. */
  COMPLETE,
  /** Every section of a shared lock with its times, and all order and blocking. No accesses. */
  TIMING,
  /**
   * Counts, order and blocking: the program's own pace. A section here is a stray sample, which
   * shows that a site takes a lock but forms no pair.
   */
  COUNT,
  /** As {@link #COUNT}, while all contending threads but one pause. */
  SOLO,
  /**
   * Sections with their accesses, or {@link EventType#UNKNOWN}. Their order is right, but some may
   * be left out, and their times say nothing about the program.
   */
  ACCESS,
  /**
   * Counts alone, to keep a long recording small and cheap. Only long waits have events, and the
   * counts of hot sites may be estimates.
   */
  THINNED
}
