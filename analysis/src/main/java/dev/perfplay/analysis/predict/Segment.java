package dev.perfplay.analysis.predict;

import org.jspecify.annotations.Nullable;

/** A stretch of one thread between two order or idle events, and the gap that comes before it. */
final class Segment {
  long start;
  long end;

  /** What the gap waited for. */
  @Nullable Signal cause;

  /** The part of the gap that a replay keeps, as for a sleep. */
  long sleep;

  /** From the cause to the start, which a replay pays if it has to wait. */
  long handOff;

  /** Whether the gap is a fork or a join, which merging must keep. */
  boolean pinned;

  /** The loop whose latest wait the gap is. */
  Polling.@Nullable Loop loop;

  /** How much of the gap and of the merged gaps was I/O, and how much a wait for a task. */
  long io;

  long forWork;

  long counted;
  long timed;
  long lockWaits;

  /** Idle time inside the segment while a lock was held. */
  long heldIdle;

  /** Merged gaps that keep their length. */
  long idle;

  /** Merged gaps that a replay leaves to the order that remains. */
  long slack;

  Segment(long start) {
    this.start = start;
    this.end = start;
  }

  long sections() {
    return Math.max(counted, timed);
  }

  /** The loop that its cause brought to an end, if any. */
  Polling.@Nullable Loop endedLoop() {
    return cause == null ? null : loop;
  }

  /** Takes in a gap of which {@code kept} does not depend on other threads. */
  void absorbGap(long length, long kept) {
    idle += Math.min(length, kept);
    slack += Math.max(0, length - kept);
  }

  void absorb(Segment next) {
    absorbGap(next.start - end, next.sleep + next.handOff);
    end = next.end;
    io += next.io;
    forWork += next.forWork;
    counted += next.counted;
    timed += next.timed;
    lockWaits += next.lockWaits;
    heldIdle += next.heldIdle;
    idle += next.idle;
    slack += next.slack;
  }

  /** What it takes from the budget. */
  int size() {
    return cause == null ? 1 : 1 + cause.depth();
  }
}
