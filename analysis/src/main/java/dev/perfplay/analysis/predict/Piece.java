package dev.perfplay.analysis.predict;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a segment that lies in one window, between the points that others wait for. */
final class Piece {
  static final int NONE = -1;

  final Timeline thread;
  final Segment segment;
  final Window window;
  final @Nullable Row row;
  final long start;
  final long end;

  /** Its place among all pieces. Those of one thread are consecutive. */
  int index;

  /** The index of the thread's own piece that it follows, or {@link #NONE} for its first. */
  int previous;

  /** The pieces of other threads whose ends it waits for. */
  List<Piece> causes = List.of();

  /** The group with which it takes locks, if it does. */
  int group = Row.NO_GROUP;

  /** Whether it got no lock and no CPU, so that it was probably waiting for a lock throughout. */
  boolean starved;

  double sections;
  double lockWaits;

  /** Time that needs no core and that a replay keeps, with a lock held and without. */
  double heldIdle;

  double idle;

  /** The time in which it wanted a core or a lock. */
  double runnable;

  /** Its CPU time, or -1 if that is unknown. */
  double cpu = -1;

  /** The core time that a fair scheduler offered it, outside the collector's pauses. */
  double offer;

  /** The share of its time in which another thread was taking locks. */
  double company;

  /** The mean number of threads that were taking locks meanwhile, itself included. */
  double lockers;

  /** Its core time without the recorder: useful, lost to locks, and stopped by the collector. */
  double work;

  double lost;
  double paused;

  @Nullable Crowd crowd;

  Piece(Timeline thread, Segment segment, Window window, @Nullable Row row, long start, long end) {
    this.thread = thread;
    this.segment = segment;
    this.window = window;
    this.row = row;
    this.start = start;
    this.end = end;
    double share = shareOfSegment();
    heldIdle = share * (double) segment.heldIdle;
    idle = share * (double) segment.idle;
    runnable = Math.max(0, length() - heldIdle - idle - share * (double) segment.slack);
  }

  double length() {
    return (double) (end - start);
  }

  double shareOfSegment() {
    return isWholeSegment() ? 1 : length() / (double) (segment.end - segment.start);
  }

  boolean isWholeSegment() {
    return start == segment.start && end == segment.end;
  }

  boolean opensSegment() {
    return start == segment.start;
  }

  /** The most that it can have spent off its core in a wait that began before its timed window. */
  double untimedWait() {
    if (starved) {
      return runnable;
    }
    if (row == null || cpu < 0 || start != window.start) {
      return 0;
    }
    double beforeFirstSection = row.timed == 0 ? runnable : (double) row.lateStart;
    return Sums.clamp(runnable - cpu - lockWaits, 0, beforeFirstSection);
  }

  /** Takes this share of its loss to have been no lock's doing. */
  void takeLossForWork(double share) {
    work += lost * share;
    lost *= 1 - share;
  }

  boolean takesLocks() {
    return group != Row.NO_GROUP;
  }
}
