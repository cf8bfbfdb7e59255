package dev.perfplay.trace.internal;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Passes on the events of one span of time, as if the recording had been of that span alone. */
public final class Slice implements Consumer<Event> {
  private static final Set<EventType> WITH_TOTAL =
      EnumSet.of(
          EventType.END,
          EventType.FORK,
          EventType.JOIN,
          EventType.IDLE,
          EventType.SIGNAL,
          EventType.AWAIT);

  private final long from;
  private final long to;
  private final Consumer<Event> sink;
  private final Map<Integer, Live> threads = new TreeMap<>();
  private final Event window = new Event().reset(EventType.WINDOW, 0, Event.RECORDER);
  private final Event made = new Event();
  private boolean begun;
  private boolean passed;

  private static final class Live {
    int name;

    /** The locks that it took before the slice and still holds. */
    final List<Long> inherited = new ArrayList<>(0);

    int opened;
    long totalTime;
    long total;

    /** Its running total of sections at the start of the slice, or -1 until that is known. */
    long totalBefore = -1;

    /** The running total at {@code time}, from the last one seen and the one in {@code next}. */
    long totalAt(long time, Event next) {
      double part = (double) Math.max(0, time - totalTime) / Math.max(1, next.time - totalTime);
      return total + (long) ((next.count - total) * Math.min(1, part));
    }

    long sinceSlice(long running) {
      return totalBefore < 0 ? 0 : Math.max(0, running - totalBefore);
    }
  }

  public Slice(long from, long to, Consumer<Event> sink) {
    this.from = from;
    this.to = to;
    this.sink = sink;
  }

  @Override
  public void accept(Event event) {
    if (event.time >= from && !begun) {
      begin();
    }
    passed = event.time > to;
    if (event.thread == Event.RECORDER) {
      ofRecorder(event);
    } else if (event.time < from) {
      before(event);
    } else if (passed) {
      after(event);
    } else {
      inside(event);
    }
  }

  /** Ends the threads that outlive the slice. */
  public void finish() {
    if (passed) {
      threads.forEach((number, thread) -> end(number, thread.sinceSlice(thread.total)));
    }
  }

  private void begin() {
    begun = true;
    if (window.window != WindowKind.COMPLETE || window.flags != 0) {
      Event first = window.copy();
      first.time = 0;
      sink.accept(first);
    }
    threads.forEach(
        (number, thread) -> {
          made.reset(EventType.START, 0, number).name = thread.name;
          sink.accept(made);
        });
  }

  private void ofRecorder(Event event) {
    boolean within = event.time >= from && !passed;
    switch (event.type) {
      case COUNT, CPU, PAUSE -> {
        if (event.time > from && window.time < to) {
          pass(scaled(event));
        }
      }
      case NEVER_RAN -> pass(event);
      default -> {
        if (within) {
          pass(event);
        }
      }
    }
    if (event.type == EventType.WINDOW) {
      window.time = event.time;
      window.window = event.window;
      window.flags = event.flags;
    }
  }

  /** A window's total, cut to the part of the window that lies in the slice. */
  private Event scaled(Event event) {
    long length = event.time - window.time;
    long kept = Math.min(to, event.time) - Math.max(from, window.time);
    Event part = event.copy();
    if (kept < length) {
      double share = (double) kept / length;
      part.count = Math.round(event.count * share);
      part.value = Math.round(event.value * share);
      part.waited = Math.round(event.waited * share);
    }
    return part;
  }

  private void before(Event event) {
    Live thread = live(event);
    if (event.type.isAcquire()) {
      thread.inherited.add(event.target);
    } else if (event.type == EventType.RELEASE) {
      thread.inherited.remove(Long.valueOf(event.target));
    } else if (event.type == EventType.END) {
      threads.remove(event.thread);
    } else if (WITH_TOTAL.contains(event.type)) {
      thread.total = event.count;
      thread.totalTime = event.time;
    }
  }

  private void inside(Event event) {
    Live thread = live(event);
    if (event.type.isAcquire()) {
      thread.opened++;
    } else if (event.type == EventType.RELEASE) {
      if (thread.opened == 0 && thread.inherited.remove(Long.valueOf(event.target))) {
        return;
      }
      thread.opened = Math.max(0, thread.opened - 1);
    } else if (event.type.isAccess() && thread.opened == 0 && !thread.inherited.isEmpty()) {
      // Without its acquire, it would look like an access made under no lock.
      return;
    } else if (WITH_TOTAL.contains(event.type)) {
      findTotalBefore(thread, event);
      thread.total = event.count;
      thread.totalTime = event.time;
      Event counted = event.copy();
      counted.count = thread.sinceSlice(event.count);
      if (event.type == EventType.END) {
        threads.remove(event.thread);
      }
      pass(counted);
      return;
    }
    pass(event);
  }

  /** The first order or blocking after the slice says how the thread spent its last stretch. */
  private void after(Event event) {
    Live thread = WITH_TOTAL.contains(event.type) ? threads.remove(event.thread) : null;
    if (thread == null) {
      return;
    }
    findTotalBefore(thread, event);
    long blocked = Math.min(to - from, to - (event.time - event.waited));
    long total = thread.sinceSlice(blocked > 0 ? event.count : thread.totalAt(to, event));
    if (blocked > 0) {
      Event idle = event.copy();
      idle.type = EventType.IDLE;
      idle.target = 0;
      idle.waited = blocked;
      idle.count = total;
      pass(idle);
    }
    end(event.thread, total);
  }

  private void findTotalBefore(Live thread, Event next) {
    if (thread.totalBefore < 0) {
      thread.totalBefore = next.time - next.waited < from ? next.count : thread.totalAt(from, next);
    }
  }

  private Live live(Event event) {
    Live thread = threads.computeIfAbsent(event.thread, number -> new Live());
    if (event.type == EventType.START) {
      thread.name = event.name;
      thread.totalTime = event.time;
    }
    return thread;
  }

  private void end(int thread, long total) {
    made.reset(EventType.END, to - from, thread).count = total;
    sink.accept(made);
  }

  private void pass(Event event) {
    long time = event.time;
    long waited = event.waited;
    event.time = Math.max(0, Math.min(to, time) - from);
    event.waited = Math.min(waited, event.time);
    sink.accept(event);
    event.time = time;
    event.waited = waited;
  }
}
