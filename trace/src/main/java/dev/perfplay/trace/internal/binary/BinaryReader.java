package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.internal.BadTrace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** One reading of a binary trace. Damage ends it with a warning, unless nothing precedes it. */
public final class BinaryReader {
  private final Map<String, String> properties = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final SymbolReader symbols;
  private final Merger merger;
  private long unmergedBytes;

  private BinaryReader(Symbols symbols, Consumer<Event> sink) {
    this.symbols = new SymbolReader(symbols);
    this.merger = new Merger(this.symbols, sink);
  }

  /** Whether a file that starts with these Latin-1 characters is meant as a binary trace. */
  public static boolean recognizes(String start) {
    return start.startsWith(Layout.MAGIC.substring(0, Math.min(4, start.length())));
  }

  public static void checkHeader(InputStream in) throws IOException {
    byte[] magic = in.readNBytes(Layout.MAGIC.length());
    int version = in.read();
    if (version < 0) {
      throw new BadTrace("the trace ends inside its header");
    }
    if (!Layout.MAGIC.equals(new String(magic, StandardCharsets.ISO_8859_1)) || version == 0) {
      throw new BadTrace("the trace's header is damaged: was it copied as text?");
    }
    if (version > Layout.VERSION) {
      throw BadTrace.newerFormat(Integer.toString(version), Layout.VERSION);
    }
  }

  /** Whether the file's last bytes are an end block. */
  public static boolean isFinished(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        BlockReader blocks = new BlockReader(in)) {
      in.skipNBytes(Math.max(0, Files.size(file) - Layout.END_BLOCK_BYTES));
      BlockReader.Block last = blocks.next();
      return last != null && last.type() == BlockType.END;
    } catch (BadTrace e) {
      return false;
    }
  }

  public static TraceInfo read(InputStream in, Symbols symbols, Consumer<Event> sink)
      throws IOException {
    checkHeader(in);
    try (ReadAhead blocks = new ReadAhead(in)) {
      return new BinaryReader(symbols, sink).read(blocks);
    }
  }

  private TraceInfo read(ReadAhead blocks) throws IOException {
    boolean complete = false;
    String damage = null;
    try {
      try {
        complete = takeAll(blocks);
      } catch (BadTrace e) {
        damage = blocks.position() + " is damaged (" + e.getMessage() + ")";
      }
      merge(Long.MAX_VALUE);
    } catch (BadEvent e) {
      damage = "an event before " + blocks.position() + " is damaged (" + e.reason + ")";
    }
    return damage == null ? info(complete) : damaged(damage);
  }

  /** Says whether it came to an end block. */
  private boolean takeAll(ReadAhead blocks) throws IOException, BadEvent {
    for (BlockReader.Block block = blocks.next(); block != null; block = blocks.next()) {
      if (block.type() == BlockType.END) {
        return true;
      }
      take(block);
    }
    return false;
  }

  private void take(BlockReader.Block block) throws IOException, BadEvent {
    ByteSource in = block.payload();
    switch (block.type()) {
      case PROPERTY -> properties.put(in.text(), in.text());
      case WARNING -> warnings.add(in.text());
      case SYMBOLS -> symbols.read(in);
      case EVENTS -> {
        unmergedBytes += in.remaining();
        if (unmergedBytes > Runtime.getRuntime().maxMemory() / 2) {
          throw new IOException("its events between two watermarks do not fit in memory");
        }
        merger.add(in);
      }
      case WATERMARK -> merge(in.varint());
      case END -> {}
    }
  }

  private void merge(long watermark) throws BadEvent {
    unmergedBytes = 0;
    try {
      merger.drain(watermark);
    } catch (BadTrace e) {
      throw new BadEvent(String.valueOf(e.getMessage()));
    }
  }

  private TraceInfo damaged(String damage) throws BadTrace {
    if (!merger.emittedAny()) {
      throw new BadTrace(damage + ", and no event precedes it");
    }
    warnings.add("The trace is read only up to a fault: " + damage + ".");
    return info(false);
  }

  private TraceInfo info(boolean complete) {
    return new TraceInfo(Map.copyOf(properties), List.copyOf(warnings), complete);
  }

  /** Damage inside a run, after which the merge cannot go on. */
  private static final class BadEvent extends Exception {
    private static final long serialVersionUID = 1;
    final String reason;

    BadEvent(String reason) {
      this.reason = reason;
    }
  }
}
