package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;

/** Hears from a {@link SectionTracker}, in the order of the trace. */
public interface SectionListener {
  /** A thread asked for a lock that it does not hold. The event's site may still be changed. */
  default void requested(Event acquire, Custody lock) {}

  void opened(Hold hold);

  void closed(Hold hold);
}
