package dev.perfplay.agent.probe;

import org.jspecify.annotations.Nullable;

/** One acquire that a thread has asked for and not yet released. Instances are reused. */
public final class Held {
  public static final int MONITOR = 0;
  public static final int EXCLUSIVE = 1;
  public static final int SHARED = 2;

  public @Nullable Object lock;
  public int kind;
  public int site;
  public int id;

  /** The acquire and release have records. */
  boolean recorded;

  boolean counted;
  boolean reentry;

  /** The site of the entry that it re-enters, or 0. */
  int outerSite;

  /** The frame that took this monitor had no other entry, so the release clears its token. */
  boolean firstOfFrame;

  int flags;
  long requested;
  long timeout;
  @Nullable StackSample stack;

  /** The frame at the site may begin to record accesses. */
  public boolean canTrace;

  /** Its accesses are being recorded. */
  public boolean traced;

  /** They are to be found by a dry run, and not by probes. */
  public boolean dry;

  /** The access window in which tracing began. */
  public int tracedIn;

  /** The method whose frame holds the lock. */
  public int method;

  /** That frame is in a call. */
  public boolean inCall;

  /** Probes are recording its accesses as it makes them. */
  boolean isProbed() {
    return traced && !dry;
  }

  public boolean wantsTrace() {
    return recorded && (flags & Records.TRACED) != 0;
  }
}
