package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The threads of a run, in the order in which they were first seen. */
final class Timelines {
  private final Int2ObjectOpenHashMap<Timeline> byNumber = new Int2ObjectOpenHashMap<>();
  private final List<Timeline> all = new ArrayList<>();
  private final @Nullable Timeline[] first = new Timeline[4096];
  private long begin;

  void begin(long time) {
    begin = time;
  }

  /** The thread, which was there from the beginning unless it is told otherwise. */
  Timeline get(int number) {
    Timeline thread = find(number);
    if (thread == null) {
      thread = new Timeline(begin);
      byNumber.put(number, thread);
      if (number >= 0 && number < first.length) {
        first[number] = thread;
      }
      all.add(thread);
    }
    return thread;
  }

  /** The thread, which is known to have lived until {@code time}. */
  Timeline seen(int number, long time) {
    Timeline thread = get(number);
    thread.livedUntil(time);
    return thread;
  }

  @Nullable Timeline find(int number) {
    return number >= 0 && number < first.length ? first[number] : byNumber.get(number);
  }

  List<Timeline> all() {
    return all;
  }
}
