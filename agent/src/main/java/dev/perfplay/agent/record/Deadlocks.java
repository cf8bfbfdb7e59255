package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Asks the JVM for cycles of threads that wait for each other's locks. */
final class Deadlocks {
  private final Output output;
  private final Roster roster;
  private final Places places;
  private final Meters meters;
  private final Set<Long> reported = new HashSet<>();
  private Set<Long> suspects = Set.of();

  Deadlocks(Output output, Roster roster, Places places, Meters meters) {
    this.output = output;
    this.roster = roster;
    this.places = places;
    this.meters = meters;
  }

  /**
   * The search stops the world, so it waits for two threads that are stuck in two looks running.
   */
  void look(long now, boolean last) {
    Set<Long> stuck = new HashSet<>();
    for (Member member : roster.members) {
      long id = ThreadLogs.id(member.log.thread);
      if (!member.log.virtual && member.waitsForLock() && !reported.contains(id)) {
        stuck.add(id);
      }
    }
    Set<Long> before = suspects;
    suspects = new HashSet<>(stuck);
    if (!last) {
      stuck.retainAll(before);
    }
    ThreadMXBean threads = meters.threads;
    long[] cycle = threads == null || stuck.size() < 2 ? null : threads.findDeadlockedThreads();
    if (threads != null && cycle != null) {
      write(threads.getThreadInfo(cycle, Integer.MAX_VALUE), now);
    }
  }

  private void write(ThreadInfo[] cycle, long now) {
    Map<Long, Integer> numbers = new HashMap<>();
    for (Member member : roster.members) {
      numbers.put(ThreadLogs.id(member.log.thread), member.log.number);
    }
    for (ThreadInfo thread : cycle) {
      // A timed acquire gives up by itself.
      if (thread == null || thread.getThreadState() == Thread.State.TIMED_WAITING) {
        return;
      }
    }
    for (ThreadInfo thread : cycle) {
      if (numbers.containsKey(thread.getThreadId()) && reported.add(thread.getThreadId())) {
        Places.Place place = places.ofWait(places.frames(thread.getStackTrace()));
        Event event = output.own(EventType.DEADLOCKED, now);
        event.target = numbers.getOrDefault(thread.getThreadId(), 0);
        event.value = numbers.getOrDefault(thread.getLockOwnerId(), 0);
        event.name = output.symbols.nameId(String.valueOf(thread.getLockName()));
        event.site = place.site();
        event.stack = place.stack();
        output.write();
      }
    }
  }
}
