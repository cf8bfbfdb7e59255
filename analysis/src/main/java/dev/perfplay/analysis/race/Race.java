package dev.perfplay.analysis.race;

import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import java.util.List;

/**
 * Two accesses that the recorded run orders and the ULCP-free trace does not. It stands for all
 * such pairs of one field between the same two places, and shows the first.
 *
 * @param location the field or symbol
 * @param count how many later accesses raced in this way
 * @param orderedBy the ids of the acquire sites whose dropped order lay between the two
 */
public record Race(
    String location, Access first, Access second, long count, List<Integer> orderedBy) {

  /** One side of a race. The site is {@link Site#UNKNOWN} where the trace has none. */
  public record Access(EventType type, String thread, long nanos, Site site) {}
}
