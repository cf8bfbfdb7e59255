package dev.perfplay.analysis.predict;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds loops that wait with a timeout, or sleep, until something happens. In a faster run it would
 * happen after fewer rounds, so what comes next follows the loop's start and not its last round.
 */
final class Polling {
  /** Fewer sleeps than this are no loop. */
  private static final int FEWEST_SLEEPS = 3;

  /** One timed join is likelier to set the length of a run than to wait for its end. */
  private static final int FEWEST_JOINS = 2;

  /** Each costs a pass over all threads, so only the longest loops are looked at. */
  private static final int MOST_EXPLAINED = 256;

  /** A thread's waits at one place, which have all run out so far. */
  static final class Loop {
    final WaitReason reason;
    final int site;
    final long start;
    int rounds;

    /** What follows its latest round. */
    @Nullable Segment after;

    Loop(Event event, long start) {
      reason = event.reason;
      site = event.site;
      this.start = start;
    }

    /** A pool's threads wait for work at several places. */
    boolean includes(Event event) {
      return event.reason == reason && (event.site == site || reason == WaitReason.NO_WORK);
    }
  }

  private final Symbols symbols;

  Polling(Symbols symbols) {
    this.symbols = symbols;
  }

  /**
   * Takes any event that ends a segment of the thread.
   *
   * @return the loop that this ends or continues, if any
   */
  @Nullable Loop note(Timeline thread, Event event, long from, @Nullable Signal cause) {
    Loop loop = thread.loop;
    // A loop may print its progress.
    if (event.reason == WaitReason.RECORDER || event.reason == WaitReason.IO) {
      return null;
    }
    if (isHandOver(event, cause) || event.type == EventType.IDLE) {
      if (loop == null || !loop.includes(event)) {
        loop = thread.loop = new Loop(event, from);
      } else if (loop.after != null) {
        loop.after.loop = null;
      }
      loop.rounds++;
      return loop;
    }
    if (loop == null || (cause == null && event.waited == 0 && loop.reason != WaitReason.SLEEP)) {
      return null;
    }
    // A sleeper that starts or signals a thread has seen what it was waiting for.
    thread.loop = null;
    return cause != null && event.waited > 0 && isEndedBy(loop, event) ? loop : null;
  }

  /** The threads of a scheduled pool take turns at waiting for the clock, and wake each other. */
  private static boolean isHandOver(Event event, @Nullable Signal cause) {
    Loop theirs = cause == null ? null : cause.thread().loop;
    return event.reason == WaitReason.NO_WORK
        && theirs != null
        && theirs.reason == WaitReason.NO_WORK;
  }

  private boolean isEndedBy(Loop loop, Event event) {
    return event.type == EventType.JOIN
        ? loop.rounds >= FEWEST_JOINS && symbols.site(loop.site).method().endsWith("#join")
        : loop.includes(event);
  }

  /**
   * Nothing signals the end of a loop that sleeps. It is taken to have polled for the threads that
   * lock, if the last of them stopped during its last sleep.
   */
  static void explainSleeps(List<Timeline> threads) {
    record Sleeper(Timeline thread, Segment after, long length) {}
    List<Sleeper> sleepers = new ArrayList<>();
    for (Timeline thread : threads) {
      for (Segment segment : thread.segments) {
        Loop loop = segment.loop;
        if (loop != null && segment.cause == null && loop.rounds >= FEWEST_SLEEPS) {
          sleepers.add(new Sleeper(thread, segment, segment.start - loop.start));
        }
      }
    }
    sleepers.sort(Comparator.comparingLong(Sleeper::length).reversed());
    for (Sleeper sleeper : sleepers.subList(0, Math.min(MOST_EXPLAINED, sleepers.size()))) {
      Segment after = sleeper.after;
      Signal stop = lastToStop(threads, sleeper.thread, after.start);
      // The sleep before it may have ended just too soon to see the stop.
      if (stop != null && after.start - stop.time() < 1.1 * (double) after.sleep) {
        after.cause = stop;
        after.handOff = after.start - stop.time();
        after.sleep = 0;
      }
    }
  }

  /** Null if one of the threads is still at work then, or only asleep. */
  private static @Nullable Signal lastToStop(List<Timeline> threads, Timeline sleeper, long time) {
    Signal last = null;
    for (Timeline thread : threads) {
      if (thread == sleeper
          || thread.periodic
          || thread.lastSection == 0
          || thread.start() > time) {
        continue;
      }
      int next = Sorted.firstAtLeast(thread.segments, segment -> segment.start, time + 1);
      long stop = thread.segments.get(next - 1).end;
      if (stop > time || (next < thread.segments.size() && thread.segments.get(next).sleep > 0)) {
        return null;
      }
      last = last == null || stop > last.time() ? new Signal(thread, stop) : last;
    }
    return last;
  }
}
