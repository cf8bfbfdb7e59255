package dev.perfplay.pthread.internal.spool;

import it.unimi.dsi.fastutil.ints.IntList;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A cursor over the records of one thread. */
public final class Records {
  private static final @Nullable RecordType[] TYPES = new RecordType[256];

  static {
    for (RecordType type : RecordType.values()) {
      TYPES[type.code] = type;
    }
  }

  private final ByteBuffer bytes;
  private final int thread;
  private final IntList chunks;
  private final long startTime;
  private final long endTime;
  private int nextChunk;
  private int chunkEnd;
  private int position;
  private int following;
  private long head;
  private RecordType type = RecordType.START;
  private long time;

  Records(ByteBuffer bytes, int thread, IntList chunks, long startTime, long endTime) {
    this.bytes = bytes;
    this.thread = thread;
    this.chunks = chunks;
    this.startTime = startTime;
    this.endTime = endTime;
  }

  /** Moves to the next record. What other threads wrote after the exit is left out. */
  public boolean next() {
    while (!readNext()) {
      if (nextChunk == chunks.size()) {
        return false;
      }
      int chunk = chunks.getInt(nextChunk++);
      chunkEnd = chunk + bytes.getInt(chunk);
      following = chunk + Long.BYTES;
    }
    if (type.isTimed()) {
      if (word(1) > endTime) {
        nextChunk = chunks.size();
        following = chunkEnd;
        return false;
      }
      time = Math.max(time, word(1) - startTime);
    }
    return true;
  }

  private boolean readNext() {
    if (following >= chunkEnd) {
      return false;
    }
    head = bytes.getLong(following);
    RecordType found = TYPES[(int) head & 0xFF];
    if (found == null) {
      return false;
    }
    type = found;
    position = following;
    following += found.words(detail()) * Long.BYTES;
    return following <= chunkEnd;
  }

  public int thread() {
    return thread;
  }

  public RecordType type() {
    return type;
  }

  /** The time of this record or of the last one that had any, from the start of the process. */
  public long time() {
    return time;
  }

  public int detail() {
    return (int) head >>> 8 & 0xFF;
  }

  public long subject() {
    return head >>> 16;
  }

  public long word(int index) {
    return bytes.getLong(position + index * Long.BYTES);
  }

  /** The address in a word that also holds steps. */
  public long address(int index) {
    return word(index) << 16 >>> 16;
  }

  public long steps(int index) {
    return word(index) >>> 48;
  }

  /** Up to eight bytes of a value that begins at the word {@code index}. */
  public long bytesOf(int index, int offset, int length) {
    int word = index + offset / Long.BYTES;
    int shift = offset % Long.BYTES * Byte.SIZE;
    long value = word(word) >>> shift;
    if (shift + length * Byte.SIZE > Long.SIZE) {
      value |= word(word + 1) << (Long.SIZE - shift);
    }
    return length == Long.BYTES ? value : value & ((1L << (length * Byte.SIZE)) - 1);
  }

  /** The text that fills the record from the word {@code index}. */
  public String text(int index) {
    int offset = position + index * Long.BYTES;
    return Spool.text(bytes, offset, following - offset);
  }
}
