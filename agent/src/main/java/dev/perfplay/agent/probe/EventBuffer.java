package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** A queue of records from one of the program's threads to the recorder's thread. */
public final class EventBuffer {
  /** Takes the records out of a buffer. */
  public interface Reader {
    void record(long[] words, int at, @Nullable Object attachment);
  }

  /** Small, because there may be 100,000 threads that each take one lock. */
  private static final int FIRST_RECORDS = 4;

  private static final int MOST_RECORDS = 512;
  private static final long PUBLISHED = Memory.offset(Chunk.class, "published");
  private static final long BACKLOG = Memory.offset(Backlog.class, "records");
  private static final Backlog ALL = new Backlog();

  private Chunk tail = new Chunk(FIRST_RECORDS);
  private Chunk head = tail;
  private int consumed;
  private volatile @Nullable Chunk spare;

  /** The records in full chunks that the recorder has yet to read, over all threads. */
  public static long backlogRecords() {
    return ALL.records;
  }

  static void forgetBacklog() {
    ALL.records = 0;
  }

  public void add(
      long header, long a, long b, long c, long d, long e, @Nullable Object attachment) {
    Chunk chunk = tail;
    if (chunk.published == chunk.attachments.length) {
      chunk = extend();
    }
    int index = chunk.published;
    long[] words = chunk.words;
    int at = index * Records.WORDS;
    words[at] = header;
    words[at + 1] = a;
    words[at + 2] = b;
    words[at + 3] = c;
    words[at + 4] = d;
    words[at + 5] = e;
    if (attachment != null) {
      chunk.attachments[index] = attachment;
    }
    Memory.UNSAFE.putIntRelease(chunk, PUBLISHED, index + 1);
  }

  @DontInline
  private Chunk extend() {
    int full = tail.attachments.length;
    Chunk next = spare;
    spare = null;
    if (next == null) {
      // A thread whose records the recorder keeps up with needs no larger chunk.
      int size = head == tail && consumed > 0 ? full : full * 2;
      next = new Chunk(size < MOST_RECORDS ? size : MOST_RECORDS);
    }
    Memory.UNSAFE.getAndAddLong(ALL, BACKLOG, full);
    tail.next = next;
    tail = next;
    return next;
  }

  /** Reads what has been published, and stops there however fast more arrives. */
  public void drain(Reader reader) {
    Chunk last = head;
    for (Chunk next = last.next; next != null; next = next.next) {
      last = next;
    }
    while (true) {
      Chunk chunk = head;
      Chunk next = chunk.next;
      int published = Memory.UNSAFE.getIntAcquire(chunk, PUBLISHED);
      for (int i = consumed; i < published; i++) {
        Object attachment = chunk.attachments[i];
        if (attachment != null) {
          chunk.attachments[i] = null;
        }
        reader.record(chunk.words, i * Records.WORDS, attachment);
      }
      consumed = published;
      if (chunk == last || next == null) {
        return;
      }
      head = next;
      consumed = 0;
      Memory.UNSAFE.getAndAddLong(ALL, BACKLOG, -published);
      if (published == MOST_RECORDS) {
        chunk.published = 0;
        chunk.next = null;
        spare = chunk;
      }
    }
  }

  /** Gives up its part of the backlog, for a buffer that nobody will read. */
  public void discard() {
    for (Chunk next = head.next; next != null; next = head.next) {
      Memory.UNSAFE.getAndAddLong(ALL, BACKLOG, -head.published);
      head = next;
    }
  }

  private static final class Chunk {
    final long[] words;
    final @Nullable Object[] attachments;
    int published;
    volatile @Nullable Chunk next;

    Chunk(int records) {
      words = new long[records * Records.WORDS];
      attachments = new Object[records];
    }
  }

  private static final class Backlog {
    volatile long records;
  }
}
