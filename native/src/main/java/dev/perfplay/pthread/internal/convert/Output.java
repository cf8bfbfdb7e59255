package dev.perfplay.pthread.internal.convert;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceWriter;
import java.io.IOException;

/** The trace being written, and its clock. */
final class Output {
  private static final int EVENTS_PER_WATERMARK = 1 << 16;

  final Symbols symbols;
  private final TraceWriter writer;
  private final Event event = new Event();
  private final long maxBytes;
  private long time;
  private int sinceWatermark;

  Output(TraceWriter writer, Symbols symbols, long maxBytes) {
    this.writer = writer;
    this.symbols = symbols;
    this.maxBytes = maxBytes;
  }

  void advanceTo(long later) {
    time = Math.max(time, later);
  }

  /** The one event, cleared, for the caller to fill in and {@link #write}. */
  Event begin(EventType type, int thread) {
    return event.reset(type, time, thread);
  }

  void write() throws IOException {
    writer.write(event);
    if (++sinceWatermark >= Math.min(EVENTS_PER_WATERMARK, maxBytes / 256)) {
      sinceWatermark = 0;
      writer.advance(time);
    }
  }

  /** Cutting ranges into atoms can make a trace larger than its spool. */
  boolean hasRoomForAccesses() {
    return writer.bytesWritten() < maxBytes / 2;
  }
}
