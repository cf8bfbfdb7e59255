package dev.perfplay.pthread.internal.spool;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What the preload library wrote for one process, as {@code record/spool.h} lays it out. */
public final class Spool {
  /** The most locks of one thread that the library follows at once. */
  public static final int MAX_HELD = 24;

  public static final long MAX_BYTES = Integer.MAX_VALUE - (1 << 20);

  private static final long MAGIC = 0x314C4F4F50535050L;
  private static final int HEADER_BYTES = 4096;
  private static final int SMALLEST_CHUNK = 1024;
  private static final int USED = 8;
  private static final int PID = 16;
  private static final int START_TIME = 24;
  private static final int END_TIME = 32;
  private static final int START_CPU = 40;
  private static final int CORES = 48;
  private static final int PROBE_NANOS = 56;
  private static final int FULL_TIME = 64;
  private static final int EXITING_THREAD = 72;
  private static final int DROPPED = 80;
  private static final int HELD_TOO_MANY = 88;
  private static final int COMMAND = 96;
  private static final int COMMAND_BYTES = 2048;
  private static final int WINDOW_COST = COMMAND + COMMAND_BYTES;

  private final ByteBuffer bytes;
  private final Map<Integer, IntList> chunks = new TreeMap<>();
  private final boolean complete;
  private final long endTime;

  private Spool(ByteBuffer bytes) {
    this.bytes = bytes;
    long exited = bytes.getLong(END_TIME);
    long full = bytes.getLong(FULL_TIME);
    complete = exited != 0 && full == 0;
    // The process may still be running, and every reading must see the same records.
    endTime = full != 0 ? full : exited != 0 ? exited : System.nanoTime();
    long used = Math.min(bytes.getLong(USED), bytes.limit());
    for (long at = HEADER_BYTES; at + SMALLEST_CHUNK <= used; ) {
      int size = bytes.getInt((int) at);
      int thread = bytes.getInt((int) at + 4);
      // A thread that was killed just after claiming a chunk has left it blank.
      boolean valid = size > 0 && size % SMALLEST_CHUNK == 0 && at + size <= used && thread > 0;
      if (valid) {
        chunks.computeIfAbsent(thread, key -> new IntArrayList()).add((int) at);
      }
      at += valid ? size : SMALLEST_CHUNK;
    }
  }

  /** Empty if the process was killed before it wrote anything. */
  public static Optional<Spool> open(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer bytes =
          channel
              .map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), MAX_BYTES))
              .order(ByteOrder.LITTLE_ENDIAN);
      return bytes.limit() >= HEADER_BYTES && bytes.getLong(0) == MAGIC
          ? Optional.of(new Spool(bytes))
          : Optional.empty();
    }
  }

  /** A fresh cursor for each thread. */
  public List<Records> threads() {
    return chunks.entrySet().stream()
        .map(entry -> new Records(bytes, entry.getKey(), entry.getValue(), startTime(), endTime))
        .toList();
  }

  public long pid() {
    return bytes.getLong(PID);
  }

  public String command() {
    return text(bytes, COMMAND, COMMAND_BYTES);
  }

  /** Whether the process exited by itself, and all of its run is here. */
  public boolean isComplete() {
    return complete;
  }

  public boolean ranOutOfRoom() {
    return bytes.getLong(FULL_TIME) != 0;
  }

  /** From the start to the exit, if the spool is complete. */
  public long length() {
    return endTime - startTime();
  }

  /** The CPU that the first thread had used before the start. */
  public long startCpu() {
    return bytes.getLong(START_CPU);
  }

  public long cores() {
    return bytes.getLong(CORES);
  }

  public long probeNanos() {
    return bytes.getLong(PROBE_NANOS);
  }

  public int exitingThread() {
    return (int) bytes.getLong(EXITING_THREAD);
  }

  public boolean droppedLocks() {
    return bytes.getLong(DROPPED) != 0;
  }

  public boolean heldTooMany() {
    return bytes.getLong(HELD_TOO_MANY) != 0;
  }

  public long lastWindowCost() {
    return bytes.getLong(WINDOW_COST);
  }

  private long startTime() {
    return bytes.getLong(START_TIME);
  }

  static String text(ByteBuffer bytes, int offset, int maxLength) {
    byte[] text = new byte[maxLength];
    bytes.get(offset, text);
    int length = 0;
    while (length < maxLength && text[length] != 0) {
      length++;
    }
    return new String(text, 0, length, UTF_8);
  }
}
