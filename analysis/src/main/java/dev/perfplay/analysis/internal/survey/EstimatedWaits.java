package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.SectionTracker;
import dev.perfplay.trace.Event;
import java.util.Arrays;

/**
 * An estimated wait is a guess from the thread's last event. That may be windows ago, or before a
 * wait for an outer lock whose acquire has no event. Such a guess is dropped.
 */
final class EstimatedWaits {
  /** For each site, by how many its nested sections outnumber the others. */
  private long[] nestedLead = new long[0];

  void opened(Hold hold) {
    if (hold.site >= nestedLead.length) {
      nestedLead = Arrays.copyOf(nestedLead, 2 * hold.site + 16);
    }
    nestedLead[hold.site] += hold.nested ? 1 : -1;
  }

  void bound(Event event, SectionTracker tracker) {
    if (event.has(Event.ESTIMATED_WAIT) && !event.has(Event.AFTER_WAIT)) {
      boolean mostlyNested = event.site < nestedLead.length && nestedLead[event.site] > 0;
      boolean lacksOuter = mostlyNested && !tracker.isHolding(event.thread);
      if (lacksOuter || event.time - event.waited < tracker.windows().current().from) {
        event.waited = 0;
      }
    }
  }
}
