package dev.perfplay.replay;

import java.util.Locale;

/** What a replay enforces, beyond forks, joins and signals. */
public enum Schedule {
  /** Nothing but the locks. */
  ORIG,
  /** Each lock's recorded order. */
  ELSC,
  /** One order of all acquires, by logical clocks that depend on the input alone, as in Kendo. */
  SYNC,
  /** The recorded order of all shared accesses, and so of each lock. */
  MEM;

  /** The name on the command line and in the JSON. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
