package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;

/** Collects what a section does until it ends. One instance serves many sections in turn. */
final class OpenSection {
  private static final int MAX_LOCATIONS = 1 << 18;
  private static final long FORKED = -1;

  private final Footprint footprint = new Footprint();
  private Hold hold;
  private Custody lock;
  private long steps;
  private long events;
  private boolean accessesHaveTimes;

  /** The latest token that it raised, {@link #FORKED}, or 0. */
  private long raised;

  OpenSection(Hold hold, Custody lock) {
    this.hold = hold;
    this.lock = lock;
  }

  Hold hold() {
    return hold;
  }

  long lockId() {
    return lock.id;
  }

  void reuseFor(Hold next, Custody nextLock) {
    hold = next;
    lock = nextLock;
    steps = events = raised = 0;
    accessesHaveTimes = false;
  }

  void advance(long moreSteps) {
    steps += moreSteps;
  }

  void access(Event access, long nameAndSite) {
    if (!hold.traced) {
      return;
    }
    accessesHaveTimes |= access.time > hold.acquired;
    if (footprint.size() < MAX_LOCATIONS) {
      // After a gap, the write that came before a read may be among the accesses missed.
      footprint.add(access, nameAndSite, position(access.time), hold.gap == null);
    } else {
      miss(Hold.Gap.TOO_LARGE);
    }
  }

  void miss(Hold.Gap gap) {
    if (hold.gap == null || (hold.gap.catchingUp() && !gap.catchingUp())) {
      hold.gap = gap;
    }
  }

  void idle(Event idle) {
    hold.idleNanos += Math.min(idle.waited, idle.time - hold.acquired);
    if (hold.traced) {
      landmarks().idle(idle, position(idle.time - idle.waited / 2));
    }
  }

  /**
   * A recorder watches only the holder, so it misses what the holder has another thread do. A
   * written trace is taken at its word.
   */
  void order(Event event) {
    if (!hold.flaggedTraced || event.has(Event.MEMORY_ORDER)) {
      return;
    }
    if (event.type == EventType.FORK || event.type == EventType.SIGNAL) {
      raised = event.type == EventType.FORK ? FORKED : event.target;
    } else if (raised != 0 && (event.type == EventType.JOIN || event.target != raised)) {
      miss(Hold.Gap.delegatedAt(hold.site));
    }
  }

  void callOrReturn(Event event) {
    if (hold.traced && event.type == EventType.CALL) {
      landmarks().call(event, position(event.time));
    } else if (hold.landmarks != null) {
      hold.landmarks.endCall(position(event.time));
    }
  }

  void close(long time) {
    hold.released = time;
    lock.leave(hold);
    if (!hold.traced) {
      return;
    }
    hold.footprint = footprint.take();
    if (events == 0 && steps == 0 && !hold.flaggedTraced && !hold.window.isComplete()) {
      miss(Hold.Gap.UNWATCHED);
    }
    if (steps > 0) {
      hold.measure = Hold.Measure.STEPS;
    } else if (accessesHaveTimes && hold.window.isTimed()) {
      hold.measure = Hold.Measure.NANOS;
    }
    hold.length = position(hold.measure == Hold.Measure.NANOS ? time : hold.acquired);
    if (hold.landmarks != null) {
      hold.landmarks.endCall(hold.length);
    }
  }

  /** Each event counts one too, so that no two share a position. */
  private float position(long time) {
    boolean byTime = steps == 0 && accessesHaveTimes && hold.window.isTimed();
    return (float) (++events + (byTime ? time - hold.acquired : steps));
  }

  Dealings dealings() {
    if (hold.dealings == null) {
      hold.dealings = new Dealings();
    }
    return hold.dealings;
  }

  private Landmarks landmarks() {
    if (hold.landmarks == null) {
      hold.landmarks = new Landmarks();
    }
    return hold.landmarks;
  }
}
