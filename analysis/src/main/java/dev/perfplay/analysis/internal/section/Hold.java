package dev.perfplay.analysis.internal.section;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A section as the analysis works on it: filled in while the events stream by. */
public final class Hold {
  public final int thread;
  public final Lock lock;
  public final Window window;
  public final int site;
  public final int stack;
  public final boolean shared;
  public final long requested;
  public final long acquired;

  /** Whether the recorder watched its accesses. */
  public final boolean traced;

  /** Whether its thread held another lock when it began. */
  public boolean nested;

  public long released;
  public long idleNanos;

  /** Set by {@link #settle}. Until then, the tracker may be writing to it on another thread. */
  public boolean closed;

  public Footprint footprint = Footprint.EMPTY;

  /** The pairs in which it comes second. Cleared once used, or they would chain all sections. */
  public @Nullable Pair pairs;

  /** The release that it waited for, or its request if it did not have to wait. */
  public long freedAt;

  /** Why some accesses are missing, or null if none are. */
  public @Nullable Gap gap;

  /** Its length in the unit of its footprint's positions. */
  public float length;

  public Measure measure = Measure.ACCESSES;
  public @Nullable Landmarks landmarks;
  public @Nullable Dealings dealings;

  /** How often a later section was compared with it, though they form no pair. */
  public int comparisons;

  /** Whether a replay took its acquire. */
  public boolean replayed;

  /** How far ahead of the recording its thread was in the replay, before it asked for the lock. */
  public long leadBefore;

  public long replayAcquired;
  public long replayReleased;

  /** When its thread reached the next synchronisation, as recorded and as replayed; or -1. */
  public long nextArrival = -1;

  public long replayNextArrival;

  /** The pairs whose gain needs {@link #nextArrival}. */
  public @Nullable Pair pending;

  int depth = 1;
  final boolean flaggedTraced;

  /**
   * The reason for missing accesses, as the name and site of an unknown event.
   *
   * @param catchingUp whether the recorder was merely not ready for that code yet
   */
  public record Gap(int name, int site, boolean catchingUp) {
    /** The trace ended inside the section. */
    public static final Gap CUT_SHORT = new Gap(-1, 0, true);

    /** The section began as the recorder changed windows. */
    public static final Gap UNWATCHED = new Gap(0, 0, true);

    /** The section touched more locations than the analysis keeps. */
    public static final Gap TOO_LARGE = new Gap(-2, 0, false);

    private static final int DELEGATED = -3;

    /** The section waited for work that it gave to another thread, whose accesses it lacks. */
    static Gap delegatedAt(int site) {
      return new Gap(DELEGATED, site, false);
    }

    public boolean isDelegated() {
      return name == DELEGATED;
    }
  }

  /** What positions inside a section count. */
  public enum Measure {
    STEPS,
    NANOS,
    ACCESSES
  }

  Hold(Event acquire, Lock lock, Window window) {
    this.thread = acquire.thread;
    this.lock = lock;
    this.window = window;
    this.site = acquire.site;
    this.stack = acquire.stack;
    this.shared = acquire.type == EventType.ACQUIRE_SHARED;
    this.requested = acquire.time - acquire.waited;
    this.acquired = acquire.time;
    this.flaggedTraced = acquire.has(Event.TRACED);
    this.traced = flaggedTraced || window.tracesAccesses();
    this.freedAt = requested;
  }

  /** Takes note of its end, and gives its pairs their kinds where both sides were seen. */
  public void settle() {
    closed = true;
    for (Pair pair = pairs; pair != null; pair = pair.sibling) {
      pair.classify();
    }
  }

  /** The calls that the lock-holding method made, where they are known. */
  public List<Landmarks.Call> calls() {
    return landmarks == null ? List.of() : landmarks.calls();
  }

  /** The kind that the two would form as a pair, in the order in which they were acquired. */
  public PairKind kindWith(Hold other) {
    return acquired <= other.acquired
        ? footprint.kindBefore(other.footprint)
        : other.footprint.kindBefore(footprint);
  }

  /** Whether all its accesses were recorded. */
  public boolean isKnown() {
    return traced && gap == null;
  }

  /** Whether another thread's section made it wait. */
  public boolean wasBlocked() {
    return freedAt > requested;
  }

  /** When it reached the lock. A wait that nobody caused is work. */
  public long arrival() {
    return wasBlocked() ? requested : acquired;
  }
}
