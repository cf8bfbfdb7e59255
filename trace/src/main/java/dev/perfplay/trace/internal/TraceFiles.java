package dev.perfplay.trace.internal;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.internal.binary.BinaryReader;
import dev.perfplay.trace.internal.text.TextReader;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Tells what a file holds from its first bytes, and gives it to the right reader. */
public final class TraceFiles {
  private static final String GZIP = "\u001f\u008b";
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "FLR\0",
          "a Flight Recorder file, not a PerfPlay trace: it lacks the accesses that PerfPlay needs,"
              + " so record the program with `perfplay run`",
          "PK\3\4",
          "a zip or jar file, not a PerfPlay trace",
          "\177ELF",
          "a program, not a PerfPlay trace: record it with `perfplay run`",
          "PERFILE2",
          "a perf recording, not a PerfPlay trace",
          "{",
          "JSON, not a PerfPlay trace: give the trace that it was made from",
          GZIP,
          "gzipped twice: unpack it first");

  private TraceFiles() {}

  /** Gives the same bytes each time. */
  private interface Source {
    InputStream open() throws IOException;
  }

  private interface Format {
    TraceInfo read(InputStream in, Symbols symbols, Consumer<Event> sink) throws IOException;
  }

  private record Stored(String name, Source source, Format format, Symbols symbols)
      implements Trace {
    @Override
    public TraceInfo read(Consumer<Event> sink) throws IOException {
      try (InputStream in = unpack(source)) {
        return format.read(in, symbols, sink);
      } catch (IOException e) {
        throw named(name, e);
      }
    }
  }

  public static Trace open(Path file) throws IOException {
    try {
      return sniff(file.toString(), source(file));
    } catch (IOException e) {
      throw named(file.toString(), e);
    }
  }

  /** A trace of either format in memory. */
  public static Trace open(String name, byte[] bytes) throws IOException {
    try {
      return sniff(name, () -> new ByteArrayInputStream(bytes));
    } catch (IOException e) {
      throw named(name, e);
    }
  }

  public static Trace text(String name, byte[] bytes) {
    return new Stored(name, () -> new ByteArrayInputStream(bytes), TextReader::read, new Symbols());
  }

  private static Source source(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new BadTrace("a folder, not a trace: name the trace files in it");
    }
    if (Files.isRegularFile(file)) {
      return () -> Files.newInputStream(file);
    }
    try (InputStream pipe = Files.newInputStream(file)) {
      byte[] bytes = pipe.readNBytes(Limits.PIPED_BYTES);
      if (pipe.read() >= 0) {
        throw new BadTrace("more than " + (Limits.PIPED_BYTES >> 20) + " MB: save it to a file");
      }
      return () -> new ByteArrayInputStream(bytes);
    }
  }

  private static Trace sniff(String name, Source source) throws IOException {
    try (InputStream in = unpack(source)) {
      String start = peek(in);
      if (start.isEmpty()) {
        throw new BadTrace("the file is empty");
      }
      if (BinaryReader.recognizes(start)) {
        BinaryReader.checkHeader(in);
        return new Stored(name, source, BinaryReader::read, new Symbols());
      }
      for (Map.Entry<String, String> other : OTHER_FORMATS.entrySet()) {
        if (start.startsWith(other.getKey())) {
          throw new BadTrace(other.getValue());
        }
      }
      TextReader.checkHeader(in);
      return new Stored(name, source, TextReader::read, new Symbols());
    }
  }

  private static InputStream unpack(Source source) throws IOException {
    InputStream in = new BufferedInputStream(source.open(), BUFFER_BYTES);
    try {
      return peek(in).startsWith(GZIP)
          ? new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES)
          : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static String peek(InputStream in) throws IOException {
    in.mark(8);
    byte[] start = in.readNBytes(8);
    in.reset();
    return new String(start, StandardCharsets.ISO_8859_1);
  }

  private static IOException named(String name, IOException e) {
    String cause = e.getMessage();
    if (e instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission denied";
    } else if (e instanceof FileSystemException failure) {
      cause = failure.getReason();
    } else if (e instanceof ZipException || e instanceof EOFException) {
      cause = "its gzip data is damaged or cut short";
    }
    return new IOException(name + ": " + cause, e);
  }
}
