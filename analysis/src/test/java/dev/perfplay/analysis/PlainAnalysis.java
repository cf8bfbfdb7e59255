package dev.perfplay.analysis;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.UpdateOp;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The method written as it is defined, with no regard for speed, to check the fast one against. */
final class PlainAnalysis {
  final List<PlainSection> sections = new ArrayList<>();
  final Map<PairKind, Long> pairs = new EnumMap<>(PairKind.class);
  final Map<String, Long> groupGains = new HashMap<>();
  final ReplaySummary replay;

  private final List<Event> events = new ArrayList<>();
  private final Map<Integer, PlainSection> byAcquire = new HashMap<>();
  private final BitSet synchronising = new BitSet();

  static final class PlainSection {
    final List<Event> accesses = new ArrayList<>();
    Event event;
    int acquire;
    int release;
    int depth;
    boolean unknown;

    boolean shared() {
      return event.type == EventType.ACQUIRE_SHARED;
    }

    /** Whether the lock keeps the two apart. */
    boolean excludes(PlainSection other) {
      return event.target == other.event.target && !(shared() && other.shared());
    }
  }

  private final class Times {
    final long[] arrival = new long[events.size()];
    final long[] done = new long[events.size()];
  }

  PlainAnalysis(Trace trace) throws IOException {
    trace.read(event -> events.add(event.copy()));
    findSections();
    Times original = replay(false);
    Times free = replay(true);
    for (PlainSection b : sections) {
      for (PlainSection a : sections) {
        if (isPair(a, b)) {
          PairKind kind = kind(a, b);
          pairs.merge(kind, 1L, Long::sum);
          if (kind.isUlcp()) {
            List<Site> sites =
                List.of(trace.symbols().site(a.event.site), trace.symbols().site(b.event.site));
            groupGains.merge(nameOf(sites), span(a, b, original) - span(a, b, free), Long::sum);
          }
        }
      }
    }
    groupGains.replaceAll((sites, gain) -> Math.max(0, gain));
    long degradation = length(original) - length(free);
    long gains = groupGains.values().stream().mapToLong(Long::longValue).sum();
    replay =
        new ReplaySummary(
            length(original), length(free), degradation, Math.max(0, gains - degradation));
  }

  static Map<String, Long> gainsBySites(Report report) {
    return report.groups().stream()
        .collect(Collectors.toMap(group -> nameOf(group.sites()), Group::gainNanos));
  }

  static boolean mustFollow(PlainSection a, PlainSection b) {
    return a.acquire < b.acquire
        && a.event.thread != b.event.thread
        && a.excludes(b)
        && !kind(a, b).isUlcp();
  }

  private static String nameOf(List<Site> sites) {
    return sites.stream().map(Site::toString).distinct().sorted().collect(Collectors.joining(" "));
  }

  private void findSections() {
    List<PlainSection> open = new ArrayList<>();
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      List<PlainSection> own = open.stream().filter(s -> s.event.thread == event.thread).toList();
      PlainSection same =
          own.stream().filter(s -> s.event.target == event.target).findFirst().orElse(null);
      if (event.type.isAcquire()) {
        if (same == null) {
          same = new PlainSection();
          same.event = event;
          same.acquire = i;
          open.add(same);
          sections.add(same);
          byAcquire.put(i, same);
          synchronising.set(i);
        }
        same.depth++;
      } else if (event.type == EventType.RELEASE) {
        if (--same.depth == 0) {
          same.release = i;
          open.remove(same);
          synchronising.set(i);
        }
      } else if (event.type.isAccess()) {
        own.forEach(section -> section.accesses.add(event));
      } else if (event.type == EventType.UNKNOWN) {
        own.forEach(section -> section.unknown = true);
      } else {
        synchronising.set(i, event.type != EventType.IDLE);
      }
    }
  }

  /** Between the two lies no exclusive section, and no reader that stands in for either. */
  private boolean isPair(PlainSection a, PlainSection b) {
    return a.acquire < b.acquire
        && a.event.thread != b.event.thread
        && a.excludes(b)
        && sections.stream()
            .filter(
                c ->
                    c.event.target == a.event.target
                        && a.acquire < c.acquire
                        && c.acquire < b.acquire)
            .allMatch(
                c ->
                    c.shared()
                        && (a.shared() || b.shared())
                        && c.event.thread != (a.shared() ? a : b).event.thread);
  }

  private static PairKind kind(PlainSection a, PlainSection b) {
    if (a.unknown || b.unknown) {
      return PairKind.UNKNOWN;
    }
    if (a.accesses.isEmpty() || b.accesses.isEmpty()) {
      return PairKind.NULL_LOCK;
    }
    if (Stream.concat(a.accesses.stream(), b.accesses.stream())
        .allMatch(e -> e.type == EventType.READ)) {
      return PairKind.READ_READ;
    }
    PairKind kind = PairKind.DISJOINT_WRITE;
    for (Event x : a.accesses) {
      for (Event y : b.accesses) {
        if (x.target == y.target
            && x.slot == y.slot
            && (x.type != EventType.READ || y.type != EventType.READ)) {
          if (!commute(x, y)) {
            return PairKind.TRUE_CONFLICT;
          }
          kind = PairKind.BENIGN;
        }
      }
    }
    return kind;
  }

  private static boolean commute(Event x, Event y) {
    return switch (x.type + " " + y.type) {
      case "READ WRITE", "WRITE WRITE" -> x.value == y.value;
      case "WRITE READ" -> x.value == x.previous;
      case "UPDATE UPDATE" -> x.op == y.op || onOtherBits(x, y) || onOtherBits(y, x);
      default -> false;
    };
  }

  private static boolean onOtherBits(Event set, Event clear) {
    return set.op == UpdateOp.OR && clear.op == UpdateOp.AND && (set.value & ~clear.value) == 0;
  }

  private Times replay(boolean ulcpFree) {
    Times times = new Times();
    long[] arrival = times.arrival;
    long[] done = times.done;
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      int before = latestBefore(i, e -> e.thread == event.thread);
      if (before < 0) {
        before = latestBefore(i, e -> e.type == EventType.FORK && e.target == event.thread);
      }
      long freed = causes(i, false).mapToLong(cause -> events.get(cause).time).max().orElse(-1);
      boolean blocked = freed > event.time - event.waited;
      long work =
          event.time - (before < 0 ? 0 : events.get(before).time) - (blocked ? event.waited : 0);
      arrival[i] = (before < 0 ? 0 : done[before]) + work;
      long ready = causes(i, ulcpFree).mapToLong(cause -> done[cause]).max().orElse(-1);
      done[i] = ready > arrival[i] ? ready + (blocked ? event.time - freed : 0) : arrival[i];
    }
    return times;
  }

  private IntStream causes(int i, boolean ulcpFree) {
    Event event = events.get(i);
    PlainSection b = byAcquire.get(i);
    if (b != null) {
      return sections.stream()
          .filter(a -> ulcpFree ? mustFollow(a, b) : a.acquire < i && a.excludes(b))
          .mapToInt(a -> a.release);
    }
    int cause =
        switch (event.type) {
          case AWAIT ->
              latestBefore(i, e -> e.type == EventType.SIGNAL && e.target == event.target);
          case JOIN -> latestBefore(i, e -> e.type == EventType.END && e.thread == event.target);
          default -> -1;
        };
    return cause < 0 ? IntStream.empty() : IntStream.of(cause);
  }

  private int latestBefore(int i, Predicate<Event> test) {
    int found = i - 1;
    while (found >= 0 && !test.test(events.get(found))) {
      found--;
    }
    return found;
  }

  private long span(PlainSection a, PlainSection b, Times times) {
    long t1 = times.done[synchronisation(a.acquire, -1)];
    long t2 = times.arrival[synchronisation(a.release, 1)];
    long t3 = times.arrival[synchronisation(b.release, 1)];
    return Math.max(t2, t3) - t1;
  }

  private int synchronisation(int from, int direction) {
    int i = from + direction;
    while (!synchronising.get(i) || events.get(i).thread != events.get(from).thread) {
      i += direction;
    }
    return i;
  }

  private long length(Times times) {
    return Arrays.stream(times.done).max().orElseThrow() - events.get(0).time;
  }
}
