package dev.perfplay.analysis;

import java.util.Locale;

/** What to do about a lock. Of two that save about as much, the earlier one is recommended. */
public enum Remedy {
  /** Drop the lock, or take it only in the branch that needs it. */
  REMOVE,
  /** Let readers overlap. */
  SHARE,
  /** A lock for each set of fields, or for each key. */
  SPLIT,
  /** Atomics or adders in place of the lock. */
  ATOMIC,
  /** Give each thread its own scratch object. */
  PRIVATIZE,
  /** A concurrent or per-thread replacement for a JDK class. */
  REPLACE,
  /** Move calls out of the lock. */
  NARROW,
  /** The lock is needed, or what it guards could not be seen. */
  NONE;

  /** The name in reports and in the JSON. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
