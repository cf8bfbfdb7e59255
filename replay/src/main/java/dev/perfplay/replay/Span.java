package dev.perfplay.replay;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a trace in which every section has its times. Both ends are included.
 *
 * @param oneOfMany whether it is only one window of what was asked for
 */
public record Span(long fromNanos, long toNanos, boolean oneOfMany) {
  /** The timed stretch with the most sections between the two times. */
  static Span within(Trace trace, long fromNanos, long toNanos) throws IOException {
    var search = new Search(fromNanos, toNanos);
    trace.read(search);
    search.endStretch();
    if (search.best == null) {
      throw new IOException(
          search.skipped
              ? "there is no timed window to replay; record with --complete"
              : "there are no events to replay in that part of the trace");
    }
    return new Span(search.best.fromNanos, search.best.toNanos, search.skipped);
  }

  boolean contains(long nanos) {
    return fromNanos <= nanos && nanos <= toNanos;
  }

  private static final class Search implements Consumer<Event> {
    private final Span asked;
    private boolean timed = true;
    private long first = -1;
    private long last;
    private long sections;
    private long mostSections = -1;
    @Nullable Span best;
    boolean skipped;

    Search(long fromNanos, long toNanos) {
      asked = new Span(fromNanos, toNanos, false);
    }

    @Override
    public void accept(Event event) {
      if (event.type == EventType.WINDOW) {
        timed = event.window == WindowKind.COMPLETE || event.window == WindowKind.TIMING;
        if (!timed) {
          endStretch();
        }
      } else if (asked.contains(event.time)) {
        skipped |= !timed;
        if (timed && event.thread != Event.RECORDER) {
          first = first < 0 ? event.time : first;
          last = event.time;
          sections += event.type.isAcquire() ? 1 : 0;
        }
      }
    }

    void endStretch() {
      if (first >= 0 && sections > mostSections) {
        mostSections = sections;
        best = new Span(first, last, false);
      }
      first = -1;
      sections = 0;
    }
  }
}
