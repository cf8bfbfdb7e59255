package dev.perfplay.analysis;

import dev.perfplay.trace.Site;
import java.util.List;

/**
 * What each thread did about locks. Both lists have the same threads in the same order.
 *
 * @param fixed the replay after one finding's remedy; empty if none was asked for
 * @param sites the sites that {@link Lane#site} counts into
 * @param timed the stretches in which sections were timed; between them nothing is known
 * @param truncated whether it stops early, at about a million sections
 */
public record Timeline(
    List<Lane> recorded,
    List<Lane> fixed,
    long recordedNanos,
    long fixedNanos,
    List<Site> sites,
    List<Stretch> timed,
    boolean truncated) {

  /** What a thread does during a span. */
  public enum State {
    HOLDING,
    NEEDLESS_WAIT,
    NEEDED_WAIT,
    UNKNOWN_WAIT
  }

  /** A stretch of the recorded run. */
  public record Stretch(long fromNanos, long toNanos) {}

  /** One thread's spans, by start and outermost first. Spans nest where locks do. */
  public interface Lane {
    int thread();

    String name();

    /** When the thread began. */
    long fromNanos();

    /** When it ended, or the timeline did. */
    long toNanos();

    /** The number of spans. */
    int size();

    long start(int span);

    long end(int span);

    State state(int span);

    /** Where the lock was asked for, as an index of {@link Timeline#sites}. */
    int site(int span);

    /** The rank of the lock's finding, or 0 if it has none. */
    int rank(int span);
  }
}
