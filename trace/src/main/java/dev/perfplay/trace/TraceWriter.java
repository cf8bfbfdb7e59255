package dev.perfplay.trace;

import dev.perfplay.trace.internal.binary.BlockType;
import dev.perfplay.trace.internal.binary.BlockWriter;
import dev.perfplay.trace.internal.binary.ByteSink;
import dev.perfplay.trace.internal.binary.RunWriter;
import dev.perfplay.trace.internal.binary.SymbolWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Writes the binary format while a program runs. All that precedes an {@link #advance} can be read
 * even if nothing follows it. Not thread-safe, and it reads the symbols whenever it is called.
 */
public final class TraceWriter implements Closeable {
  private static final int BUFFERED_BYTES = 1 << 20;

  private final BlockWriter blocks;
  private final SymbolWriter symbols;
  private final RunWriter runs = new RunWriter();
  private final ByteSink payload = new ByteSink();

  public TraceWriter(OutputStream out, Symbols symbols) throws IOException {
    this.blocks = new BlockWriter(out);
    this.symbols = new SymbolWriter(symbols, blocks);
  }

  /** States a fact under one of the keys of {@link TraceInfo}. The last value counts. */
  public void property(String key, String value) throws IOException {
    payload.putText(key);
    payload.putText(value);
    blocks.write(BlockType.PROPERTY, payload);
  }

  /** Leaves a sentence for whoever reads the report. */
  public void warning(String text) throws IOException {
    payload.putText(text);
    blocks.write(BlockType.WARNING, payload);
  }

  /** Adds an event. Threads may come in any order, but each thread's events come in theirs. */
  public void write(Event event) throws IOException {
    runs.add(event);
    if (runs.size() >= BUFFERED_BYTES) {
      writeRuns();
    }
  }

  /**
   * Flushes, and promises that no later event is earlier than {@code watermark}. A reader holds all
   * events between two of these in memory, so call it at least every million events or so.
   */
  public void advance(long watermark) throws IOException {
    writeRuns();
    payload.putVarint(Math.max(0, watermark));
    blocks.write(BlockType.WATERMARK, payload);
    blocks.flush();
  }

  /** The size of the file so far, without the events that are still buffered. */
  public long bytesWritten() {
    return blocks.bytesWritten();
  }

  /** Flushes, and marks the trace as complete. */
  public void finish() throws IOException {
    writeRuns();
    blocks.write(BlockType.END, payload);
    blocks.flush();
  }

  /** Writes what is buffered and closes the stream. It does not {@link #finish} the trace. */
  @Override
  public void close() throws IOException {
    try (blocks) {
      if (runs.size() > 0) {
        writeRuns();
      }
    }
  }

  private void writeRuns() throws IOException {
    symbols.writeNew();
    if (runs.size() > 0) {
      runs.drainTo(payload);
      blocks.write(BlockType.EVENTS, payload);
    }
  }
}
