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

  /** More than an event that is still buffered comes to, once compressed. */
  private static final int BYTES_FOR_EACH_EVENT = 8;

  /** The rest is for symbols, warnings and the end. */
  private static final double LAST_SHARE = 0.9;

  /** Events have been dropped, to keep to the size limit. */
  boolean full;

  final Symbols symbols = new Symbols();
  final TraceWriter writer;
  long origin;
  long events;

  private final Event event = new Event();
  private final long maxBytes;
  private long lastOwnTime;
  private long flushedAt;
  private long flushedEvents;

  Output(OutputStream out, long maxBytes) throws IOException {
    this.maxBytes = maxBytes;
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
      if (!full && usedShare() > LAST_SHARE) {
        // Flushing replaces the estimate with the true size.
        flush(flushedAt);
        full = usedShare() > LAST_SHARE - 0.05;
      }
      if (!full) {
        writer.write(event);
        events++;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Flushes if it is time to. Every record from before {@code drainedTo} has been written. */
  void flushIfDue(long drainedTo) throws IOException {
    long watermark = drainedTo - origin;
    if (watermark - flushedAt > FLUSH_NANOS
        || (watermark > flushedAt && events - flushedEvents > FLUSH_EVENTS)) {
      flush(watermark);
    }
  }

  /** How much of the size limit is used. */
  double usedShare() {
    return (double) (writer.bytesWritten() + (events - flushedEvents) * BYTES_FOR_EACH_EVENT)
        / maxBytes;
  }

  private void flush(long watermark) throws IOException {
    writer.advance(watermark);
    flushedAt = watermark;
    flushedEvents = events;
  }
}
