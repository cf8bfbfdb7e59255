package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;

/** Hears from a {@link SectionTracker}, in the order of the trace. */
public interface SectionListener {
  /** A thread asked for a lock that it does not hold. The event's site may still be changed. */
  default void requested(Event acquire, Lock lock) {}

  void opened(Hold hold);

  /** The section has ended, and its pairs have their kinds where both sides were seen. */
  void closed(Hold hold);

  /** An access in no section. */
  default void outside(Event access) {}
}
