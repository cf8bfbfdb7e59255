package dev.perfplay.analysis.internal.timing;

/** The life of one thread. */
public final class ThreadTimes {
  public int name;
  public long from;

  /** Its end, or until then its latest event. */
  public long to;

  public boolean ended;
  long cpuNanos;
  long resourceNanos;
  long ioNanos;
  long idleNanos;
  long unexplainedNanos;
  int lastSite = -1;
  long lastRelease;
  long lastHold;
  long idleSinceRelease;

  ThreadTimes(long from) {
    this.from = from;
    this.to = from;
  }

  /** When it ended, if the run ended at the given time. */
  public long endIn(long runEnd) {
    return ended ? to : runEnd;
  }
}
