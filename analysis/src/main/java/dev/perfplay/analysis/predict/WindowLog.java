package dev.perfplay.analysis.predict;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.WindowKind;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/** Keeps what each window measured of each thread. Past its budget it merges windows. */
final class WindowLog {
  /** A trace without windows is cut into slices, so that its phases stay apart. */
  private static final long SLICE = 50_000_000;

  /** Of each block of windows, merging spares the first few, which keep their own evidence. */
  private static final int BLOCK = 16;

  private static final int SPARED = 5;

  private final Timelines threads;
  private final Origins origins;
  private final List<Window> windows = new ArrayList<>();
  private final List<Timeline> active = new ArrayList<>();
  private final int budget;
  private Window current = new Window(0, WindowKind.COMPLETE, false);
  private long sliceEnd;
  private long size;
  private long limit;

  WindowLog(Timelines threads, Origins origins, int budget) {
    this.threads = threads;
    this.origins = origins;
    this.budget = budget;
    this.limit = budget;
  }

  void begin(long now) {
    current = new Window(now, WindowKind.COMPLETE, false);
    sliceEnd = now + SLICE;
  }

  Window current() {
    return current;
  }

  void advance(long now) {
    if (now >= sliceEnd) {
      sliceEnd = now + SLICE;
      open(now, WindowKind.COMPLETE, false);
    }
  }

  void accept(Event event, long now) {
    switch (event.type) {
      case WINDOW -> {
        sliceEnd = Long.MAX_VALUE;
        open(now, event.window, event.has(Event.DISTURBED));
      }
      case COUNT -> count(threads.get((int) event.target), event, now);
      case CPU -> cpu(event, now);
      case SOLO -> {
        Row row = row(threads.get(event.thread));
        row.soloSections += event.count;
        row.soloCpu += event.value;
      }
      case PAUSE -> current.pause += Math.max(0, event.waited);
      default -> throw new IllegalArgumentException("not a window's event: " + event);
    }
  }

  List<Window> finish(long now) {
    close(now);
    return windows;
  }

  /** The thread's row in the current window. */
  Row row(Timeline thread) {
    Row row = thread.lastRow;
    if (row == null || row.window != current) {
      row = row(thread, current);
      thread.lastRow = row;
    }
    return row;
  }

  /** The thread's tally for a site in the current window. */
  Tally tally(Timeline thread, int site) {
    if (thread.lastTally != null && thread.lastSite == site) {
      return thread.lastTally;
    }
    Int2ObjectOpenHashMap<Tally> tallies = thread.tallies;
    if (tallies == null) {
      tallies = new Int2ObjectOpenHashMap<>(4);
      thread.tallies = tallies;
      active.add(thread);
    }
    Tally tally = tallies.get(site);
    if (tally == null) {
      tally = new Tally();
      tallies.put(site, tally);
    }
    thread.lastTally = tally;
    thread.lastSite = site;
    return tally;
  }

  Window at(long time) {
    Window window = current;
    for (int i = windows.size() - 1; i >= 0 && window.start > time; i--) {
      window = windows.get(i);
    }
    return window;
  }

  /** Books the part of a wait for a lock that lies in earlier windows. */
  void earlierWait(Timeline thread, int site, long from) {
    for (int i = windows.size() - 1; i >= 0 && windows.get(i).end > from; i--) {
      Window window = windows.get(i);
      Row row = row(thread, window);
      row.lockWaits += window.end - Math.max(from, window.start);
      if (row.group == Row.NO_GROUP) {
        row.group = origins.of(site);
      }
    }
  }

  private Row row(Timeline thread, Window window) {
    Row row = thread.row(window);
    if (row == null) {
      size++;
      return thread.addRow(window);
    }
    return row;
  }

  private void count(Timeline thread, Event event, long now) {
    if (event.count > 0) {
      // The first window of a cut-out part of a trace has lost the event that began it.
      if (current.kind == WindowKind.COMPLETE && sliceEnd != Long.MAX_VALUE) {
        current.kind = row(thread).timed > 0 ? WindowKind.COMPLETE : WindowKind.ACCESS;
      }
      row(thread).counted += event.count;
      row(thread).unprobed += event.has(Event.UNPROBED) ? event.count : 0;
      tally(thread, event.site).counted += (double) event.count;
      thread.livedUntil(now);
      thread.lastSection = now;
    }
  }

  private void cpu(Event event, long now) {
    if (sliceEnd != Long.MAX_VALUE && !windows.isEmpty()) {
      return; // It covers more than this slice.
    }
    if (event.target == Event.RECORDER) {
      current.recorderCpu += Math.max(0, event.value);
      return;
    }
    current.hasThreadCpu = true;
    if (event.value > 0) {
      Timeline thread = threads.seen((int) event.target, now);
      thread.hasCpu = true;
      Row row = row(thread);
      row.cpu = Math.max(0, row.cpu) + event.value;
    }
  }

  private void open(long now, WindowKind kind, boolean disturbed) {
    if (now == current.start) {
      current.kind = kind;
      current.disturbed = disturbed;
      return;
    }
    close(now);
    current = new Window(now, kind, disturbed);
    if (size > limit) {
      compact();
    }
  }

  private void close(long now) {
    current.end = now;
    for (Timeline thread : active) {
      Int2ObjectOpenHashMap<Tally> tallies = thread.tallies;
      if (tallies != null) {
        thread.group = groupOf(thread.group, tallies);
        row(thread).group = thread.group;
        tallies.forEach((site, tally) -> current.add(thread.group, site, tally));
        thread.tallies = null;
        thread.lastTally = null;
      }
    }
    active.clear();
    windows.add(current);
    size += 1 + current.tallyCount();
  }

  /** The busiest origin. Near ties go to the old one, then to the lowest, so that threads agree. */
  private int groupOf(int old, Int2ObjectMap<Tally> tallies) {
    Int2DoubleMap uses = new Int2DoubleOpenHashMap();
    boolean counted = tallies.values().stream().anyMatch(tally -> tally.counted > 0);
    tallies.forEach(
        (site, tally) ->
            uses.mergeDouble(origins.of(site), counted ? tally.counted : tally.timed, Double::sum));
    double most = uses.values().doubleStream().max().orElse(0);
    if (old != Row.NO_GROUP && (uses.get(old) >= most / 3 || most < 4)) {
      return old;
    }
    return uses.keySet().intStream().filter(site -> uses.get(site) >= 0.6 * most).min().orElse(old);
  }

  private void compact() {
    int kept = 0;
    for (int i = 0; i < windows.size(); i++) {
      if (i % BLOCK > SPARED) {
        windows.get(kept - 1).absorb(windows.get(i));
      } else {
        windows.set(kept++, windows.get(i));
      }
    }
    windows.subList(kept, windows.size()).clear();
    size = windows.stream().mapToLong(window -> 1 + window.tallyCount()).sum();
    for (Timeline thread : threads.all()) {
      size += mergeRows(thread.rows);
    }
    limit = Math.max(budget, size + size / 2);
  }

  private static int mergeRows(List<Row> rows) {
    int kept = 0;
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      row.window = row.window.merged;
      if (kept > 0 && rows.get(kept - 1).window == row.window) {
        rows.get(kept - 1).absorb(row);
      } else {
        rows.set(kept++, row);
      }
    }
    rows.subList(kept, rows.size()).clear();
    return kept;
  }
}
