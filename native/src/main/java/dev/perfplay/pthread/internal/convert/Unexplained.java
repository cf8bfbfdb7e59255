package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.convert.Windows.Window;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Finds the time in which threads neither ran, nor waited for a core, nor were in a wrapped call.
 * Only long timed windows count, since a wait for a lock that began in another window has no event.
 */
final class Unexplained {
  private static final long SHORTEST_WINDOW = 8_000_000;
  private static final long WORTH_TELLING = 20_000_000;

  private record Stretch(long start, long end, long lengthBefore) {}

  private final Windows windows;
  private final NavigableMap<Long, Stretch> observed = new TreeMap<>();
  private final Map<Integer, Long> cpu = new HashMap<>();
  private long total;
  private long unexplained;

  Unexplained(Windows windows) {
    this.windows = windows;
    long length = 0;
    for (Window window : windows.all()) {
      if (window.hasTimes() && window.start > 0 && window.end - window.start >= SHORTEST_WINDOW) {
        observed.put(window.start, new Stretch(window.start, window.end, length));
        length += window.end - window.start;
        window.cpu.forEach((thread, nanos) -> cpu.merge(thread, nanos, Long::sum));
      }
    }
  }

  /** How much of this span lies in the windows that count. */
  long observedPart(long start, long end) {
    return observedBefore(end) - observedBefore(start);
  }

  private long observedBefore(long time) {
    Map.Entry<Long, Stretch> entry = observed.floorEntry(time);
    if (entry == null) {
      return 0;
    }
    Stretch stretch = entry.getValue();
    return stretch.lengthBefore + Math.min(time, stretch.end) - stretch.start;
  }

  /** Adds a thread, with the {@link #observedPart}s of its recorded waits. */
  void add(ThreadFacts thread, long lastSeen, long waited) {
    long life = observedPart(thread.start(), lastSeen);
    long queued = windows.queuedNanos(thread.number());
    if (queued >= 0) {
      total += life - waited;
      unexplained += Math.max(0, life - waited - queued - cpu.getOrDefault(thread.number(), 0L));
    }
  }

  long nanos() {
    return unexplained;
  }

  Optional<String> warning() {
    return unexplained < WORTH_TELLING || unexplained * 5 < total
        ? Optional.empty()
        : Optional.of(
            ("%d%% of the time outside known waits is unexplained: threads were blocked for %d ms in"
                    + " bare futexes or calls that the recorder does not wrap, as in C++ futures,"
                    + " stdio or locks of the program's own.")
                .formatted(unexplained * 100 / total, unexplained / 1_000_000));
  }
}
