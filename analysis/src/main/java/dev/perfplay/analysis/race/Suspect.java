package dev.perfplay.analysis.race;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** A {@link Race} while its evidence is being gathered. */
final class Suspect {
  /**
   * One racing pair: the first access is that step of that thread, and the second had that clock.
   * The locks found between them go into {@code orderedBy}.
   */
  record Witness(
      int thread,
      int step,
      long fromNanos,
      long toNanos,
      Clock second,
      Collection<Integer> orderedBy) {}

  /** The same two lines may be ordered by different locks, so each route has its own witness. */
  private record Route(int fromThread, int latestAcquireSite) {}

  private final AccessLog first;
  private final long firstNanos;
  private final Event second;
  private final Map<Route, Witness> witnesses = new HashMap<>();
  private final SortedSet<Integer> orderedBy = new TreeSet<>();
  private long count;
  private long lastCounted;

  Suspect(AccessLog first, int entry, Event second) {
    this.first = first;
    this.firstNanos = first.time(entry);
    this.second = second.copy();
  }

  /** Counts the access with this number, once however many threads it races with. */
  void count(long access) {
    if (access != lastCounted) {
      lastCounted = access;
      count++;
    }
  }

  void witness(int latestAcquireSite, AccessLog log, int entry, Event later, Clock clock) {
    witnesses.computeIfAbsent(
        new Route(log.thread, latestAcquireSite),
        route ->
            new Witness(
                log.thread, log.step(entry), log.time(entry), later.time, clock.copy(), orderedBy));
  }

  Collection<Witness> witnesses() {
    return witnesses.values();
  }

  Race toRace(Symbols symbols, Survey survey) {
    String name = symbols.name(second.name);
    return new Race(
        name.isEmpty() ? "0x" + Long.toHexString(second.target) : name,
        new Race.Access(
            first.type, survey.threadName(first.thread), firstNanos, symbols.site(first.site)),
        new Race.Access(
            second.type, survey.threadName(second.thread), second.time, symbols.site(second.site)),
        count,
        List.copyOf(orderedBy));
  }
}
