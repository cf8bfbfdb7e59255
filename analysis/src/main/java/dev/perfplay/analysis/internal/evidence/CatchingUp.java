package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Hold;

/**
 * Tells whether the recorder ever caught up with a site. Its short path is seen whole long before a
 * deep one, and must not speak for that if the access window ends in between.
 */
final class CatchingUp {
  /** Partly seen sections have stopped once this many times their usual distance has passed. */
  private static final int CLEAR_STOP = 3;

  private long whole;
  private double wholeLength;

  // Those seen in part since the first whole one, and the whole ones before the last of them.
  private long partial;
  private double partialLength;
  private long wholeBeforeLastPartial;

  void add(Hold hold) {
    double length = Math.max(1, hold.length);
    if (hold.gap == null) {
      whole++;
      wholeLength += length;
    } else if (whole > 0 && hold.gap.catchingUp() && hold.gap.site() != 0) {
      partial++;
      partialLength += length;
      wholeBeforeLastPartial = whole;
    }
  }

  /** The share of the site's work that was still out of sight at the end. */
  double unfinishedShare() {
    long wholeSince = whole - wholeBeforeLastPartial;
    boolean stopped = wholeSince * partial >= CLEAR_STOP * wholeBeforeLastPartial;
    return stopped ? 0 : partialLength / (partialLength + wholeLength);
  }
}
