package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Deadlock;
import dev.perfplay.analysis.internal.survey.Survey;
import dev.perfplay.analysis.internal.timing.Threads;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Finds the cycles among the threads that a recorder reported as deadlocked. */
final class Deadlocks {
  private Deadlocks() {}

  static List<Deadlock> of(Survey survey, Symbols symbols) {
    Map<Long, Event> waits = new TreeMap<>();
    survey.deadlocked().forEach(event -> waits.put(event.target, event));
    List<Deadlock> deadlocks = new ArrayList<>();
    Set<Long> visited = new HashSet<>();
    for (long start : waits.keySet()) {
      List<Long> path = new ArrayList<>();
      long thread = start;
      for (Event wait = waits.get(thread);
          wait != null && visited.add(thread);
          wait = waits.get(thread)) {
        path.add(thread);
        thread = wait.value;
      }
      // Threads that only queue behind a cycle are not part of it.
      int entry = path.indexOf(thread);
      if (entry >= 0) {
        deadlocks.add(
            new Deadlock(
                path.subList(entry, path.size()).stream()
                    .map(
                        member ->
                            link(
                                Objects.requireNonNull(waits.get(member)),
                                survey.threads(),
                                symbols))
                    .toList()));
      }
    }
    return deadlocks;
  }

  private static Deadlock.Link link(Event wait, Threads threads, Symbols symbols) {
    return new Deadlock.Link(
        threads.nameOf(wait.target, symbols),
        symbols.name(wait.name),
        threads.nameOf(wait.value, symbols),
        symbols.site(wait.site),
        Stacks.of(symbols, wait.site, wait.stack));
  }
}
