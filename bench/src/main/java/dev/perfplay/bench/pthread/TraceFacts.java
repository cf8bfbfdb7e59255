package dev.perfplay.bench.pthread;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the benchmark needs from a trace and the report does not give. */
final class TraceFacts {
  private static final class Section {
    final int thread;
    final boolean traced;
    final boolean shared;
    boolean unknown;

    Section(Event acquire) {
      thread = acquire.thread;
      traced = acquire.has(Event.TRACED);
      shared = acquire.type == EventType.ACQUIRE_SHARED;
    }
  }

  private record Pair(Section first, Section second) {}

  private TraceFacts() {}

  /** Of the pairs of two traced sections, the share in which either is unknown. */
  static double unknownShare(Trace trace) throws IOException {
    Map<Long, Section> last = new HashMap<>();
    Map<Integer, Map<Long, Section>> open = new HashMap<>();
    List<Pair> pairs = new ArrayList<>();
    trace.read(
        event -> {
          Map<Long, Section> held = open.computeIfAbsent(event.thread, thread -> new HashMap<>());
          if (event.type.isAcquire()) {
            Section section = new Section(event);
            Section before = last.put(event.target, section);
            held.put(event.target, section);
            if (before != null
                && before.traced
                && section.traced
                && before.thread != section.thread
                && !(before.shared && section.shared)) {
              pairs.add(new Pair(before, section));
            }
          } else if (event.type == EventType.RELEASE) {
            held.remove(event.target);
          } else if (event.type == EventType.UNKNOWN) {
            held.values().forEach(section -> section.unknown = true);
          }
        });
    long unknown = pairs.stream().filter(pair -> pair.first.unknown || pair.second.unknown).count();
    return (double) unknown / Math.max(1, pairs.size());
  }

  /** The time by which half of the sections had begun. */
  static long medianAcquire(Trace trace) throws IOException {
    List<Long> times = new ArrayList<>();
    trace.read(
        event -> {
          if (event.type.isAcquire()) {
            times.add(event.time);
          }
        });
    return times.isEmpty() ? 0 : times.get(times.size() / 2);
  }
}
