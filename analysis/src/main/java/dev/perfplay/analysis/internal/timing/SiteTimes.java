package dev.perfplay.analysis.internal.timing;

import java.util.BitSet;

/** What one run did at one acquire site. Times are those of its timed sections, not scaled. */
public final class SiteTimes {
  public final Durations holds = new Durations();
  public final Durations waits = new Durations();
  public final BitSet threads = new BitSet();

  /** The sections that have events, in any window. */
  public long observed;

  /** Those of them that took the read side of a read-write lock. */
  public long readSide;

  public long lockObjects;
  public int lockName;
  public long idleNanos;
  public long conditionWaits;

  /** Try and timed acquires that gave up while another thread held the lock. */
  public long failedAttempts;

  /** Timed sections that a thread began straight after one here, and its busy time between. */
  public long repeats;

  /** Those before which the thread did less outside the lock than it had done inside. */
  public long tightRepeats;

  public long repeatGapNanos;

  /** Timed waits that came back late, with the timeout and the length of the worst. */
  public long stretchedWaits;

  public long stretchedTimeout;
  public long stretchedWorst;

  /** From the recorder's counts, which go to the site without its caller. */
  long counted;

  long countedWhileTiming;
}
