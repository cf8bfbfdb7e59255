package dev.perfplay.trace;

import dev.perfplay.trace.internal.Slice;
import dev.perfplay.trace.internal.TraceFiles;
import dev.perfplay.trace.internal.binary.BinaryReader;
import dev.perfplay.trace.internal.text.TextWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** The ways to get a {@link Trace}, and to write one as text. */
public final class Traces {
  private Traces() {}

  /**
   * Opens a binary or text trace, gzipped or not. Only its start is looked at here.
   *
   * @throws IOException with a message fit for the user, which names the file
   */
  public static Trace open(Path file) throws IOException {
    return TraceFiles.open(file);
  }

  /** Whether the recorder that writes this binary trace has finished it. Only its end is read. */
  public static boolean isFinished(Path file) throws IOException {
    return BinaryReader.isFinished(file);
  }

  /** A trace in the text format. A wrong line is reported when the trace is read. */
  public static Trace parse(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return TraceFiles.text("text", bytes);
  }

  /** A trace of these events, which must be in order of time. */
  public static Trace of(List<Event> events, Symbols symbols, TraceInfo info) {
    List<Event> kept = events.stream().map(Event::copy).toList();
    return new Trace() {
      @Override
      public Symbols symbols() {
        return symbols;
      }

      @Override
      public TraceInfo read(Consumer<Event> sink) {
        kept.forEach(event -> sink.accept(event.copy()));
        return info;
      }
    };
  }

  /**
   * The part of a trace from one time to another, both included, with times that count from {@code
   * fromNanos}. Threads that cross an edge start or end there, and waits and counts are cut to fit.
   */
  public static Trace between(Trace trace, long fromNanos, long toNanos) {
    if (fromNanos < 0 || toNanos < fromNanos) {
      throw new IllegalArgumentException("not a span of time: " + fromNanos + " to " + toNanos);
    }
    return new Trace() {
      @Override
      public Symbols symbols() {
        return trace.symbols();
      }

      @Override
      public TraceInfo read(Consumer<Event> sink) throws IOException {
        Slice slice = new Slice(fromNanos, toNanos, sink);
        TraceInfo info = trace.read(slice);
        slice.finish();
        return info;
      }
    };
  }

  /**
   * Writes the text format and flushes. Text has no windows or stacks, so a section whose accesses
   * were not recorded becomes {@code unknown}.
   */
  public static void writeText(Trace trace, Writer out) throws IOException {
    TextWriter.write(trace, out);
  }
}
