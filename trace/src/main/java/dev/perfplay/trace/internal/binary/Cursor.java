package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import java.util.ArrayDeque;

/** One thread's unread events. The type and time of the next one are known. */
final class Cursor {
  private static final EventType[] TYPES = EventType.values();
  private static final int LOOKAHEAD = 256;

  final int thread;
  EventType type = EventType.START;
  long time;

  private final ArrayDeque<ByteSource> laterRuns = new ArrayDeque<>(1);
  private ByteSource run;
  private long target;
  private int rank = -1;

  Cursor(int thread, ByteSource run) {
    this.thread = thread;
    this.run = run;
  }

  void append(ByteSource later) {
    laterRuns.add(later);
  }

  /** Moves to the next event of a known type, if there is one. */
  boolean advance() throws BadTrace {
    rank = -1;
    while (true) {
      if (run.remaining() == 0) {
        ByteSource next = laterRuns.poll();
        if (next == null) {
          return false;
        }
        run = next;
        time = 0;
        target = 0;
        continue;
      }
      long code = run.varint();
      time += run.varint();
      if (time < 0 || time > Limits.NANOS) {
        throw new BadTrace("a time is out of range");
      }
      if (code >= 0 && code < TYPES.length) {
        type = TYPES[(int) code];
        return true;
      }
      skipNewerEvent();
    }
  }

  private void skipNewerEvent() throws BadTrace {
    long mask = run.varint();
    if ((mask & 1) != 0) {
      target += run.signed();
    }
    Fields.skip(run, mask >>> 1);
  }

  /** Decodes the next event, but for its time. */
  void read(SymbolReader known, Event event) throws BadTrace {
    event.type = type;
    event.thread = thread;
    Fields.read(run, target, known, event);
    if (event.target != 0) {
      target = event.target;
    }
    switch (type) {
      case FORK, JOIN, COUNT, CPU -> check(event.target, Limits.THREADS);
      case NEVER_RAN -> check(event.target, known.sites - 1);
      case DEADLOCKED -> {
        check(event.target, Limits.THREADS);
        check(event.value, Limits.THREADS);
      }
      default -> {}
    }
  }

  private static void check(long number, int highest) throws BadTrace {
    if (number < 0 || number > highest) {
      throw new BadTrace("an event names a thread or site that is out of range");
    }
  }

  /** Whether the next event may have to follow another thread's event of the same time. */
  boolean follows() {
    return switch (type) {
      case ACQUIRE, ACQUIRE_SHARED, AWAIT, START, JOIN -> true;
      default -> false;
    };
  }

  /** Among threads whose next events have the same time, the lowest rank goes first. */
  int rank() throws BadTrace {
    if (rank < 0) {
      if (thread == Event.RECORDER) {
        rank = 0;
      } else if (!follows()) {
        rank = 1;
      } else {
        rank = freesAnotherAtOnce() ? 2 : 3;
      }
    }
    return rank;
  }

  /** A section may begin and end within one tick of the clock, and the next begin in it too. */
  private boolean freesAnotherAtOnce() throws BadTrace {
    ByteSource ahead = run.fork();
    for (int i = 0; i < LOOKAHEAD; i++) {
      Fields.skip(ahead, ahead.varint());
      if (ahead.remaining() == 0) {
        return false;
      }
      long code = ahead.varint();
      if (ahead.varint() != 0) {
        return false;
      }
      if (code == EventType.RELEASE.ordinal()
          || code == EventType.SIGNAL.ordinal()
          || code == EventType.FORK.ordinal()
          || code == EventType.END.ordinal()) {
        return true;
      }
    }
    return false;
  }
}
