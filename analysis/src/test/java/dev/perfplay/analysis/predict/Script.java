package dev.perfplay.analysis.predict;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes the events of a made-up run, in any order. Role i is lock i, taken at one site. */
final class Script {
  static final long US = 1_000;
  static final long MS = 1_000_000;
  static final int MAIN = 1;

  final Symbols symbols = new Symbols();
  private final List<Event> events = new ArrayList<>();
  private final Map<String, String> properties = new HashMap<>();
  private final Map<Integer, Long> totals = new HashMap<>();
  private int lockName;

  Script(int cores) {
    properties.put(TraceInfo.CORES, Integer.toString(cores));
    add(EventType.START, 0, MAIN);
  }

  Script with(String key, Object value) {
    properties.put(key, value.toString());
    return this;
  }

  void locksAre(String lockClass) {
    lockName = symbols.nameId(lockClass);
  }

  Event add(EventType type, long time, int thread) {
    Event event = new Event().reset(type, time, thread);
    event.count = totals.getOrDefault(thread, 0L);
    events.add(event);
    return event;
  }

  void fork(long time, int... children) {
    for (int child : children) {
      add(EventType.FORK, time, MAIN).target = child;
      add(EventType.START, time, child);
    }
  }

  /** The child ends at {@code time}, and main, which has waited since {@code asked}, sees it. */
  void join(long asked, long time, int child) {
    add(EventType.END, time, child);
    Event join = add(EventType.JOIN, Math.max(asked, time), MAIN);
    join.target = child;
    join.waited = Math.max(0, time - asked);
  }

  Event idle(int thread, long from, long to, WaitReason reason) {
    Event idle = add(EventType.IDLE, to, thread);
    idle.waited = to - from;
    idle.reason = reason;
    return idle;
  }

  void await(int thread, long from, long to, long token, WaitReason reason) {
    Event await = idle(thread, from, to, reason);
    await.type = EventType.AWAIT;
    await.target = token;
  }

  void section(int thread, int role, long request, long acquire, long release) {
    Event event = add(EventType.ACQUIRE, acquire, thread);
    event.target = role + 1L;
    event.site = site(role);
    event.name = lockName;
    event.waited = acquire - request;
    add(EventType.RELEASE, release, thread).target = role + 1L;
  }

  void failedAttempt(int thread, long time) {
    Event event = add(EventType.ACQUIRE_FAILED, time, thread);
    event.target = 1;
    event.site = site(0);
  }

  /**
   * The threads, each on its own core, take role 0 in turn with {@code outside} between sections.
   *
   * @return when the last of them is done
   */
  long contend(long start, int rounds, long hold, long outside, int... threads) {
    long[] ready = new long[threads.length];
    Arrays.fill(ready, start);
    long free = start;
    for (int i = 0; i < rounds * threads.length; i++) {
      int turn = i % threads.length;
      long acquire = Math.max(free, ready[turn]);
      free = acquire + hold;
      section(threads[turn], 0, ready[turn], acquire, free);
      ready[turn] = free + outside;
    }
    return free + outside;
  }

  Event window(long time, WindowKind kind) {
    Event window = add(EventType.WINDOW, time, Event.RECORDER);
    window.window = kind;
    return window;
  }

  /** At the end of a window: the thread's sections of role 0, and its CPU time. */
  Event counted(long time, int thread, long sections, long cpu) {
    Event count = add(EventType.COUNT, time, Event.RECORDER);
    count.target = thread;
    count.site = site(0);
    count.count = sections;
    totals.merge(thread, sections, Long::sum);
    Event used = add(EventType.CPU, time, Event.RECORDER);
    used.target = thread;
    used.value = cpu;
    return count;
  }

  Forecast forecast() {
    return forecast(new Predictor(symbols));
  }

  Forecast forecast(int budget) {
    return forecast(new Predictor(symbols, budget));
  }

  private Forecast forecast(Predictor predictor) {
    events.stream()
        .sorted(Comparator.comparingLong(event -> event.time))
        .forEach(predictor::accept);
    return predictor.finish(
        new TraceInfo(properties, List.of(), true),
        List.of(new int[] {site(0)}, new int[] {site(1)}));
  }

  private int site(int role) {
    return symbols.siteId(Site.of("demo.Shop#lock" + role, "Shop.java", 10 + role));
  }
}
