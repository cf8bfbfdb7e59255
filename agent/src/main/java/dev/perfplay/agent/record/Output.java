package dev.perfplay.agent.record;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** The trace being written, and the clock's origin. */
final class Output {
  /** A crash loses what has not been flushed, and the tick before it. */
  private static final long FLUSH_NANOS = 200_000_000;

  private static final int FLUSH_EVENTS = 500_000;

  final Symbols symbols = new Symbols();
  final TraceWriter writer;
  long origin;
  long events;

  private final Event event = new Event();
  private long lastOwnTime;
  private long flushedAt;
  private long flushedEvents;

  Output(OutputStream out) throws IOException {
    writer = new TraceWriter(out, symbols);
  }

  /** The event to fill in and then {@link #write}. Its time is from the start of the recording. */
  Event event(EventType type, long time, int thread) {
    return event.reset(type, time, thread);
  }

  /** As {@link #event}, for one of the recorder's own at a reading of the clock. */
  Event own(EventType type, long now) {
    lastOwnTime = Math.max(lastOwnTime, now - origin);
    return event(type, lastOwnTime, Event.RECORDER);
  }

  void write() {
    try {
      writer.write(event);
      events++;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Flushes if it is time to. Every record from before {@code drainedTo} has been written. */
  void flushIfDue(long drainedTo) throws IOException {
    long watermark = drainedTo - origin;
    if (watermark - flushedAt > FLUSH_NANOS
        || (watermark > flushedAt && events - flushedEvents > FLUSH_EVENTS)) {
      writer.advance(watermark);
      flushedAt = watermark;
      flushedEvents = events;
    }
  }
}
