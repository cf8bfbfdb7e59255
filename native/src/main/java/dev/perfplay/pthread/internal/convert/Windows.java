package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.spool.Records;
import dev.perfplay.pthread.internal.spool.Spool;
import dev.perfplay.trace.WindowKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The windows of a run, with what was counted in each. */
final class Windows {
  // From record/window.h.
  private static final int COMPLETE = 0;
  private static final int TRACED = 1;
  private static final int SETTLING = 2;
  private static final int TIMING = 3;
  private static final int SOLO = 4;
  private static final int COUNT = 5;

  private static final long ALLOWANCE = 3_000_000;

  /** The sections that a thread began in one context. */
  record Count(int thread, int context, long sections) {}

  /** One window. The first is the time before the second thread. */
  static final class Window {
    final List<Count> counts = new ArrayList<>();
    final Map<Integer, Long> cpu = new TreeMap<>();
    WindowKind kind = WindowKind.COMPLETE;
    long start;
    long end;
    private int recordedKind = -1;
    private long cost;

    boolean isDisturbed() {
      return recordedKind == SETTLING;
    }

    boolean hasAccesses() {
      return kind == WindowKind.COMPLETE || kind == WindowKind.ACCESS;
    }

    boolean hasTimes() {
      return kind == WindowKind.COMPLETE || kind == WindowKind.TIMING;
    }
  }

  private final Spool spool;
  private final NavigableMap<Long, Window> bySerial = new TreeMap<>();
  private final NavigableMap<Long, Window> byStart = new TreeMap<>();
  private final Map<Integer, Long> queued = new HashMap<>();

  Windows(Spool spool) {
    this.spool = spool;
    window(0).recordedKind = COMPLETE;
  }

  void read(Records record) {
    switch (record.type()) {
      case WINDOW -> {
        window(record.subject()).recordedKind = record.detail();
        window(record.subject()).start = record.time();
        window(record.subject() - 1).cost = record.word(2);
      }
      case COUNT ->
          window(record.word(1))
              .counts
              .add(new Count(record.thread(), (int) record.subject(), record.word(2)));
      case CPU ->
          window(record.word(1)).cpu.merge((int) record.subject(), record.word(2), Math::max);
      default -> queued.put((int) record.subject(), record.word(1));
    }
  }

  void finish(long endTime) {
    bySerial.values().removeIf(window -> window.recordedKind < 0);
    bySerial.lastEntry().getValue().cost = spool.lastWindowCost();
    long end = endTime;
    for (Window window : bySerial.descendingMap().values()) {
      window.end = end;
      window.kind = kindOf(window, end == endTime);
      end = window.start;
    }
    Map<Integer, Long> soFar = new HashMap<>(Map.of(1, spool.startCpu()));
    for (Window window : bySerial.values()) {
      byStart.put(window.start, window);
      window.cpu.replaceAll(
          (thread, total) -> {
            long before = soFar.getOrDefault(thread, 0L);
            return soFar.merge(thread, total, Math::max) - before;
          });
    }
  }

  private WindowKind kindOf(Window window, boolean last) {
    return switch (window.recordedKind) {
      case COMPLETE -> WindowKind.COMPLETE;
      case TRACED -> keptItsPace(window, last) ? WindowKind.COMPLETE : WindowKind.ACCESS;
      case TIMING -> WindowKind.TIMING;
      case SOLO -> WindowKind.SOLO;
      case SETTLING, COUNT -> WindowKind.COUNT;
      default -> WindowKind.THINNED;
    };
  }

  /** Whether tracing cost so little that the times hold. A run of one window has no others. */
  private boolean keptItsPace(Window window, boolean last) {
    long length = window.end - window.start;
    return window.cost * 100 <= length
        || (last
            && (bySerial.size() == 2 || (window.cost < ALLOWANCE && window.cost * 20 <= length)));
  }

  List<Window> all() {
    return List.copyOf(bySerial.values());
  }

  Window at(long time) {
    return byStart.floorEntry(Math.max(time, 0)).getValue();
  }

  long sectionsOf(int thread) {
    return bySerial.values().stream()
        .flatMap(window -> window.counts.stream())
        .filter(count -> count.thread == thread)
        .mapToLong(Count::sections)
        .sum();
  }

  /** How long the thread waited for a core, or -1 if that is not known. */
  long queuedNanos(int thread) {
    return queued.getOrDefault(thread, -1L);
  }

  private Window window(long serial) {
    return bySerial.computeIfAbsent(serial, key -> new Window());
  }
}
