package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** Cuts segments into {@link Piece}s, links those, and shares each row out among them. */
final class Cutter {
  /** A thread that takes no lock and less than this share of a core is not computing. */
  private static final double STARVED_CPU = 0.2;

  /** A thread with less than this share of the busiest one's sections is not queueing for them. */
  private static final double FEW_SECTIONS = 0.002;

  /** Beyond this many pieces, a thread's silent windows count as idle time. */
  private static final int STARVED_LIMIT = 200_000;

  /** With more than this share of all sections, threads that sleep in a loop are the workers. */
  private static final double SELDOM = 0.1;

  private final List<Window> windows;
  private final List<Piece> pieces = new ArrayList<>();

  private Cutter(List<Window> windows) {
    this.windows = windows;
  }

  static List<Piece> cut(List<Timeline> threads, List<Window> windows) {
    markPeriodic(threads);
    Polling.explainSleeps(threads);
    Cutter cutter = new Cutter(windows);
    Map<Timeline, LongArrayList> awaited = awaitedTimes(threads);
    boolean allTimed = windows.stream().noneMatch(Window::countsOnly);
    double busiest = threads.stream().mapToDouble(Timeline::sections).max().orElse(0);
    for (Timeline thread : threads) {
      boolean waitsKnown = allTimed || thread.sections() < FEW_SECTIONS * busiest;
      thread.dormant = waitsKnown && isMostlyOffCpu(thread);
      cutter.cut(thread, awaited.getOrDefault(thread, new LongArrayList()));
      shareRows(thread);
      placeHeldIdle(thread.pieces);
    }
    cutter.pieces.forEach(Cutter::link);
    return cutter.pieces;
  }

  private static void markPeriodic(List<Timeline> threads) {
    List<Timeline> ticking = threads.stream().filter(Timeline::ticks).toList();
    if (Sums.of(ticking, Timeline::sections) < SELDOM * Sums.of(threads, Timeline::sections)) {
      ticking.forEach(thread -> thread.periodic = true);
    }
  }

  private static boolean isMostlyOffCpu(Timeline thread) {
    double awake = Sums.of(thread.segments, s -> s.end - s.start - s.heldIdle - s.idle - s.slack);
    return Sums.of(thread.rows, row -> Math.max(0, row.cpu) + row.lockWaits) < STARVED_CPU * awake;
  }

  private static Map<Timeline, LongArrayList> awaitedTimes(List<Timeline> threads) {
    Map<Timeline, LongArrayList> times = new HashMap<>();
    for (Timeline thread : threads) {
      for (Segment segment : thread.segments) {
        Polling.Loop loop = segment.endedLoop();
        if (loop != null) {
          times.computeIfAbsent(thread, unused -> new LongArrayList()).add(loop.start);
        }
        for (Signal signal = segment.cause; signal != null; signal = signal.earlier()) {
          times.computeIfAbsent(signal.thread(), unused -> new LongArrayList()).add(signal.time());
        }
      }
    }
    times.values().forEach(list -> list.sort(null));
    return times;
  }

  private void cut(Timeline thread, LongArrayList awaited) {
    int nextRow = 0;
    int nextSignal = 0;
    for (Segment segment : thread.segments) {
      long from = segment.start;
      do {
        Window window = windowAt(from);
        while (nextRow < thread.rows.size()
            && thread.rows.get(nextRow).window.start < window.start) {
          nextRow++;
        }
        while (nextSignal < awaited.size() && awaited.getLong(nextSignal) <= from) {
          nextSignal++;
        }
        Row later = nextRow < thread.rows.size() ? thread.rows.get(nextRow) : null;
        Row row = later != null && later.window == window ? later : null;
        long to = segment.end;
        if (row != null || (mayStarve(thread, segment, from) && pieces.size() < STARVED_LIMIT)) {
          to = window.end > from ? Math.min(to, window.end) : to;
        } else if (later != null) {
          to = Math.min(to, later.window.start);
        }
        if (nextSignal < awaited.size()) {
          to = Math.min(to, awaited.getLong(nextSignal));
        }
        Piece piece = new Piece(thread, segment, window, row, from, to);
        piece.index = pieces.size();
        piece.previous = thread.pieces.isEmpty() ? Piece.NONE : piece.index - 1;
        pieces.add(piece);
        thread.pieces.add(piece);
        from = to;
      } while (from < segment.end);
    }
  }

  private static boolean mayStarve(Timeline thread, Segment segment, long time) {
    return !thread.dormant
        && segment.sections() > 0
        && time < thread.lastSection
        && thread.group != Row.NO_GROUP;
  }

  private Window windowAt(long time) {
    return windows.get(
        Math.max(0, Sorted.firstAtLeast(windows, window -> window.start, time + 1) - 1));
  }

  private static void link(Piece piece) {
    if (!piece.opensSegment() || piece.segment.cause == null) {
      return;
    }
    Polling.Loop loop = piece.segment.endedLoop();
    if (loop != null) {
      skipRounds(piece, loop.start);
    }
    piece.causes = new ArrayList<>(piece.segment.cause.depth());
    for (Signal signal = piece.segment.cause; signal != null; signal = signal.earlier()) {
      if (signal.thread() != piece.thread) {
        List<Piece> theirs = signal.thread().pieces;
        int at = Sorted.firstAtLeast(theirs, other -> other.end, signal.time());
        piece.causes.add(theirs.get(Math.min(at, theirs.size() - 1)));
      }
    }
  }

  /**
   * Rounds that mostly compute or do I/O are work, which must be done however soon the loop could
   * end.
   */
  private static void skipRounds(Piece piece, long loopStart) {
    List<Piece> own = piece.thread.pieces;
    int before = Sorted.firstAtLeast(own, other -> other.end, loopStart);
    int place = piece.index - own.get(0).index;
    if (before < place) {
      double busy = Sums.of(own.subList(before + 1, place), Cutter::workOrIo);
      if (busy < (double) (piece.start - loopStart) / 2) {
        piece.previous = own.get(before).index;
      }
    }
  }

  private static double workOrIo(Piece piece) {
    return (piece.cpu < 0 ? piece.runnable : piece.cpu)
        + (piece.opensSegment() ? (double) piece.segment.io : 0);
  }

  private static void shareRows(Timeline thread) {
    List<Piece> all = thread.pieces;
    int group = thread.group;
    for (int from = 0, to; from < all.size(); from = to) {
      Piece first = all.get(from);
      to = from + 1;
      while (to < all.size() && all.get(to).window == first.window) {
        to++;
      }
      Row row = first.row == null ? new Row(first.window, group) : first.row;
      group = row.group == Row.NO_GROUP ? group : row.group;
      shareRow(row, group, all.subList(from, to));
    }
  }

  /** Idle time inside locks goes where the sections were, not where the thread waited for them. */
  private static void placeHeldIdle(List<Piece> all) {
    for (int from = 0, to; from < all.size(); from = to) {
      Segment segment = all.get(from).segment;
      to = from + 1;
      while (to < all.size() && all.get(to).segment == segment) {
        to++;
      }
      List<Piece> pieces = all.subList(from, to);
      double room = segment.heldIdle > 0 ? Sums.of(pieces, Cutter::roomToHold) : 0;
      if (room >= segment.heldIdle && room > 0) {
        for (Piece piece : pieces) {
          double heldIdle = segment.heldIdle * roomToHold(piece) / room;
          piece.runnable += piece.heldIdle - heldIdle;
          piece.heldIdle = heldIdle;
        }
      }
    }
  }

  private static double roomToHold(Piece piece) {
    return Math.max(
        0, piece.runnable + piece.heldIdle - piece.lockWaits - Math.max(0, piece.cpu) / 2);
  }

  private static void shareRow(Row row, int group, List<Piece> pieces) {
    share(row.sections(), pieces, Segment::sections, (piece, n) -> piece.sections = n);
    share(row.lockWaits, pieces, segment -> segment.lockWaits, (piece, n) -> piece.lockWaits = n);
    Timeline thread = pieces.get(0).thread;
    // A thread that has ended can no longer be asked for its CPU time.
    boolean gone = thread.ended && thread.lastSeen <= row.window.end;
    boolean unmetered = !thread.hasCpu && thread.lastSection > 0;
    double cpu = row.cpu >= 0 ? row.cpu : row.window.hasThreadCpu && !gone && !unmetered ? 0 : -1;
    double runnable = Sums.of(pieces, piece -> piece.runnable);
    for (Piece piece : pieces) {
      // A thread can inherit the CPU clock of an earlier one.
      double used = Math.min(piece.length(), cpu * Sums.ratio(piece.runnable, runnable));
      piece.cpu = cpu < 0 ? -1 : used;
      piece.starved =
          row.sections() == 0
              && piece.lockWaits == 0
              && cpu >= 0
              && cpu < STARVED_CPU * runnable
              && piece.end <= piece.window.end
              && mayStarve(thread, piece.segment, piece.start);
      if (piece.sections > 0 || piece.lockWaits > 0 || piece.starved || isBetweenBursts(piece)) {
        piece.group = group;
      }
    }
  }

  /** A thread's work in a timed window counts with its group's, even without a section. */
  private static boolean isBetweenBursts(Piece piece) {
    return piece.window.timed()
        && piece.cpu > 0
        && mayStarve(piece.thread, piece.segment, piece.start);
  }

  /** Whole segments know their own amount. Those that reach beyond the window share the rest. */
  private static void share(
      long total, List<Piece> pieces, ToLongFunction<Segment> own, ObjDoubleConsumer<Piece> set) {
    if (total == 0) {
      return;
    }
    ToDoubleFunction<Piece> known = p -> p.isWholeSegment() ? own.applyAsLong(p.segment) : 0;
    ToDoubleFunction<Piece> open =
        p -> p.isWholeSegment() ? 0 : own.applyAsLong(p.segment) * p.shareOfSegment();
    double knownSum = Sums.of(pieces, known);
    double openSum = Sums.of(pieces, open);
    double length = Sums.of(pieces, Piece::length);
    double rest = openSum == 0 ? 0 : Math.max(0, total - knownSum);
    for (Piece piece : pieces) {
      double amount = 0;
      if (knownSum > 0) {
        amount += (total - rest) * known.applyAsDouble(piece) / knownSum;
      }
      if (openSum > 0) {
        amount += rest * open.applyAsDouble(piece) / openSum;
      } else if (knownSum == 0 && length > 0) {
        amount = total * piece.length() / length;
      }
      set.accept(piece, amount);
    }
  }
}
