package dev.perfplay.analysis.internal.virtual;

import dev.perfplay.analysis.internal.section.Hold;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A queue of synchronisation events. The replay runs behind the trace, since what a section must
 * wait for is known only once it has ended.
 */
public final class Steps {
  /** What a thread did. */
  public enum Kind {
    START,
    END,
    FORK,
    JOIN,
    SIGNAL,
    AWAIT,
    ACQUIRE,
    RELEASE
  }

  private static final Kind[] KINDS = Kind.values();
  private static final int STRIDE = 4;

  private long[] words = new long[16 * STRIDE];
  private @Nullable Hold[] holds = new Hold[16];
  private int head;
  private int size;
  private long weight;

  void add(Kind kind, int thread, long time, long waited, long target) {
    int at = claim() * STRIDE;
    words[at] = (long) thread << 8 | kind.ordinal();
    words[at + 1] = time;
    words[at + 2] = waited;
    words[at + 3] = target;
    weight++;
  }

  void add(Kind kind, Hold hold) {
    int slot = claim();
    words[slot * STRIDE] = kind.ordinal();
    holds[slot] = hold;
    weight += weightOf(kind, hold);
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** A measure of the memory that the queue keeps alive. */
  long weight() {
    return weight;
  }

  /** Whether the first step is the acquire of a section that has not ended. */
  boolean isBlocked() {
    Hold hold = holds[head];
    return hold != null && !hold.closed;
  }

  /** Takes the first step off the queue and replays it. */
  void replayNext(VirtualReplay replay) {
    int at = head * STRIDE;
    Kind kind = KINDS[(int) words[at] & 0xff];
    Hold hold = holds[head];
    holds[head] = null;
    head = (head + 1) & (holds.length - 1);
    size--;
    if (hold == null) {
      weight--;
      replay.synchronise(kind, (int) (words[at] >> 8), words[at + 1], words[at + 2], words[at + 3]);
      return;
    }
    weight -= weightOf(kind, hold);
    if (kind == Kind.ACQUIRE) {
      replay.acquire(hold);
    } else {
      replay.release(hold);
    }
  }

  /** The sections in the queue, in the order of their acquires. */
  List<Hold> sections() {
    List<Hold> sections = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      int slot = (head + i) & (holds.length - 1);
      Hold hold = holds[slot];
      if (hold != null && words[slot * STRIDE] == Kind.ACQUIRE.ordinal()) {
        sections.add(hold);
      }
    }
    return sections;
  }

  private static long weightOf(Kind kind, Hold hold) {
    return kind == Kind.RELEASE ? 1 + hold.footprint.size() / 4 : 1;
  }

  private int claim() {
    if (size == holds.length) {
      // The steps that had wrapped around move behind the others.
      holds = Arrays.copyOf(holds, size * 2);
      words = Arrays.copyOf(words, size * 2 * STRIDE);
      System.arraycopy(holds, 0, holds, size, head);
      System.arraycopy(words, 0, words, size * STRIDE, head * STRIDE);
      Arrays.fill(holds, 0, head, null);
    }
    return (head + size++) & (holds.length - 1);
  }
}
