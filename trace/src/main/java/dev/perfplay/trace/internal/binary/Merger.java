package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Merges the threads' runs into one stream in order of time. */
final class Merger {
  private final SymbolReader symbols;
  private final Consumer<Event> sink;
  private final Map<Integer, Cursor> byThread = new HashMap<>();
  private final Event event = new Event();

  // A binary heap. Its times have an array of their own, so that sifting touches no cursor.
  private Cursor[] heap = new Cursor[16];
  private long[] times = new long[16];
  private int size;

  private long now;
  private boolean any;

  Merger(SymbolReader symbols, Consumer<Event> sink) {
    this.symbols = symbols;
    this.sink = sink;
  }

  /** Takes the runs of one block. */
  void add(ByteSource block) throws BadTrace {
    while (block.remaining() > 0) {
      int thread = block.below(Limits.THREADS + 1, "a thread");
      ByteSource run = block.take(block.varint());
      Cursor cursor = byThread.get(thread);
      if (cursor != null) {
        cursor.append(run);
        continue;
      }
      cursor = new Cursor(thread, run);
      if (cursor.advance()) {
        byThread.put(thread, cursor);
        push(cursor);
      }
    }
  }

  /** Hands out every event that is earlier than the watermark. */
  void drain(long watermark) throws BadTrace {
    while (size > 0 && times[0] < watermark) {
      any = true;
      Cursor first = heap[0];
      long rival = size == 1 ? watermark : Math.min(watermark, times[1]);
      if (emit(first, size > 2 ? Math.min(rival, times[2]) : rival)) {
        siftDown(first);
      } else {
        byThread.remove(first.thread);
        Cursor last = heap[--size];
        if (size > 0) {
          siftDown(last);
        }
      }
    }
  }

  boolean emittedAny() {
    return any;
  }

  /** Stays on one thread while no other is due, and says whether it has more events. */
  private boolean emit(Cursor cursor, long rival) throws BadTrace {
    long last;
    do {
      last = cursor.time;
      now = Math.max(now, last);
      cursor.read(symbols, event);
      event.time = now;
      sink.accept(event);
      if (!cursor.advance()) {
        return false;
      }
    } while (cursor.time < rival || (cursor.time <= last && !cursor.follows()));
    return true;
  }

  private void push(Cursor cursor) throws BadTrace {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, size * 2);
      times = Arrays.copyOf(times, size * 2);
    }
    place(size, cursor);
    int at = size++;
    while (at > 0 && precedes(at, (at - 1) / 2)) {
      Cursor parent = heap[(at - 1) / 2];
      place((at - 1) / 2, cursor);
      place(at, parent);
      at = (at - 1) / 2;
    }
  }

  private void siftDown(Cursor cursor) throws BadTrace {
    long time = cursor.time;
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size ? earlierSibling(child) : 0;
      if (time < times[child] || (time == times[child] && winsTie(cursor, heap[child]))) {
        break;
      }
      heap[at] = heap[child];
      times[at] = times[child];
      at = child;
    }
    place(at, cursor);
  }

  /** 0 for the left one and 1 for the right, without a branch that would be a coin toss. */
  private int earlierSibling(int left) throws BadTrace {
    long gap = times[left + 1] - times[left];
    if (gap == 0) {
      return winsTie(heap[left + 1], heap[left]) ? 1 : 0;
    }
    return (int) (gap >>> 63);
  }

  private void place(int at, Cursor cursor) {
    heap[at] = cursor;
    times[at] = cursor.time;
  }

  private boolean precedes(int one, int other) throws BadTrace {
    return times[one] == times[other] ? winsTie(heap[one], heap[other]) : times[one] < times[other];
  }

  private static boolean winsTie(Cursor one, Cursor other) throws BadTrace {
    return one.rank() == other.rank() ? one.thread < other.thread : one.rank() < other.rank();
  }
}
