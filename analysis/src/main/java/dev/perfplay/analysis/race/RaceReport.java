package dev.perfplay.analysis.race;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * The races of a trace.
 *
 * @param races in the order of their second accesses
 * @param accesses how many accesses were checked
 * @param unchecked what the trace does not allow to check, one sentence each
 */
public record RaceReport(List<Race> races, long accesses, List<String> unchecked) {
  /** The locations that may race if the lock taken at these site ids stops ordering its ULCPs. */
  public List<String> exposedBy(IntPredicate acquireSites) {
    return races.stream()
        .filter(race -> race.orderedBy().stream().anyMatch(acquireSites::test))
        .map(Race::location)
        .distinct()
        .toList();
  }
}
