package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is kept of one thread. */
final class Timeline {
  final List<Segment> segments = new ArrayList<>(2);
  final List<Row> rows = new ArrayList<>(2);
  final List<Piece> pieces = new ArrayList<>(0);

  /** The last of {@link #segments}, which is still growing. */
  Segment open;

  /** The thread's tallies by site in the current window, or null if it has none. */
  @Nullable Int2ObjectOpenHashMap<Tally> tallies;

  /** The tally and the row that were used last, which spare most look-ups. */
  @Nullable Tally lastTally;

  int lastSite;
  @Nullable Row lastRow;

  /** The origin of the site that the thread has used most of late. */
  int group = Row.NO_GROUP;

  /** The running total of sections at the last order event, or -1 before the first. */
  long total = -1;

  /** Its outermost open section, unless the window is null. */
  @Nullable Window outerWindow;

  long outerLock;
  int outerSite;
  long waitsInOuter;

  long lastSeen;
  long lastSection;
  long lastLockEvent;

  /** Whether that event was a failed attempt. */
  boolean failedLast;

  long lastWoken;
  boolean ended;
  boolean joined;

  /** Whether the recorder ever gave its CPU time. */
  boolean hasCpu;

  /** The loop that it may be waiting in. */
  Polling.@Nullable Loop loop;

  int sleeps;
  long longestSleep;

  /** Whether it meets others at barriers or conditions, so that its share of the work is fixed. */
  boolean inStep;

  /** Whether it seldom locks and is mostly blocked out of sight, like the runtime's own threads. */
  boolean dormant;

  /** Whether it runs until it is told to stop, so that its length does not decide the run's. */
  boolean follower;

  /** Whether it goes by the clock and locks little, like a refresher, however long it waits. */
  boolean periodic;

  Timeline(long start) {
    open = new Segment(start);
    segments.add(open);
    lastSeen = start;
    lastWoken = start;
  }

  long start() {
    return segments.get(0).start;
  }

  long life() {
    return lastSeen - start();
  }

  boolean ticks() {
    return sleeps >= 3 && longestSleep < life() / 3;
  }

  double sections() {
    return Sums.of(rows, Row::sections);
  }

  void livedUntil(long time) {
    if (!ended && time > lastSeen) {
      lastSeen = time;
    }
  }

  /** The thread's row in {@code window}, or null. Recent windows are found fastest. */
  @Nullable Row row(Window window) {
    int at = rowIndex(window);
    return at >= 0 && rows.get(at).window == window ? rows.get(at) : null;
  }

  Row addRow(Window window) {
    Row row = new Row(window, group);
    rows.add(rowIndex(window) + 1, row);
    return row;
  }

  private int rowIndex(Window window) {
    int at = rows.size() - 1;
    while (at >= 0 && rows.get(at).window.start > window.start) {
      at--;
    }
    return at;
  }
}
