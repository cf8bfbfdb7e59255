package dev.perfplay.analysis.predict;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.WaitReason;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Cuts threads into {@link Segment}s at their order and idle events. Past its budget it merges
 * neighbours that are shorter than a grain, which grows as needed.
 */
final class Skeleton {
  /** A JVM starts its shutdown hooks within this time of its last thread's end. */
  private static final long SHUTDOWN_DELAY = 100_000_000;

  private final Timelines threads;
  private final Symbols symbols;
  private final Tokens tokens = new Tokens();
  private final Polling polling;
  private final int budget;
  private int limit;
  private int size;
  private long grain;
  private int lastIoSite;
  private boolean acceptsConnections;
  private @Nullable Signal latestEnd;

  Skeleton(Timelines threads, Symbols symbols, int budget) {
    this.threads = threads;
    this.symbols = symbols;
    this.polling = new Polling(symbols);
    this.budget = budget;
    this.limit = budget;
  }

  void accept(Event event, long now) {
    if (event.thread == Event.RECORDER || event.has(Event.MEMORY_ORDER)) {
      return;
    }
    boolean known = threads.find(event.thread) != null;
    Timeline thread = threads.seen(event.thread, now);
    if (thread.ended) {
      return;
    }
    switch (event.type) {
      case START -> start(thread, known, now);
      case END -> {
        count(thread, event);
        thread.ended = true;
        latestEnd = new Signal(thread, now);
      }
      case FORK -> fork(thread, event, now);
      case JOIN -> join(thread, event, now);
      case SIGNAL -> {
        tokens.signal(event.target, thread, now);
        cut(thread, event, now, null, false);
      }
      case AWAIT -> block(thread, event, now, causeOf(event, thread));
      case IDLE -> block(thread, event, now, null);
      default -> throw new IllegalArgumentException("not an order event: " + event);
    }
    if (size > limit) {
      coarsen(now);
    }
  }

  /** Whether a thread waited for connections, which makes the program a server. */
  boolean acceptsConnections() {
    return acceptsConnections;
  }

  void finish() {
    for (Timeline thread : threads.all()) {
      Segment last = thread.open;
      last.end = Math.max(last.start, thread.lastSeen);
      if (!thread.ended && thread.lastSection > last.start) {
        // No event gave the final total, so the rows will have to say where the sections were.
        last.counted = Math.max(1, last.counted);
      }
    }
  }

  private void start(Timeline thread, boolean known, long now) {
    Segment first = thread.open;
    if (thread.segments.size() == 1 && first.timed == 0 && (!known || first.cause != null)) {
      first.start = now;
      first.cause = known ? first.cause : shutdownBefore(now);
      first.handOff = first.cause == null ? 0 : now - first.cause.time();
      thread.lastWoken = now;
      thread.total = 0;
    }
  }

  /** What a shutdown hook follows, since none of the program's threads starts it. */
  private @Nullable Signal shutdownBefore(long now) {
    Signal end = latestEnd;
    return end != null && now - end.time() < SHUTDOWN_DELAY && threads.all().get(0).ended
        ? end
        : null;
  }

  private void fork(Timeline parent, Event event, long now) {
    cut(parent, event, now, null, false);
    if (threads.find((int) event.target) == null) {
      Timeline child = threads.seen((int) event.target, now);
      child.open.start = now;
      child.open.cause = new Signal(parent, now);
      child.lastWoken = now;
      child.total = 0;
    }
  }

  private void join(Timeline thread, Event event, long now) {
    Timeline child = threads.find((int) event.target);
    if (child == null || child == thread) {
      cut(thread, event, now, null, false);
      return;
    }
    boolean first = !child.joined;
    child.joined = true;
    child.ended = true;
    cut(thread, event, now, new Signal(child, child.lastSeen), first);
  }

  private @Nullable Signal causeOf(Event event, Timeline waiter) {
    Signal signal = tokens.await(event.target);
    if (signal == null || event.reason == WaitReason.BARRIER || event.reason == WaitReason.LATCH) {
      return signal;
    }
    if (signal.thread() == waiter) {
      return null;
    }
    return signal.depth() == 1 ? signal : new Signal(signal.thread(), signal.time());
  }

  private void block(Timeline thread, Event event, long now, @Nullable Signal cause) {
    long waited = waited(thread, event, now);
    if (event.has(Event.HOLDING) && cause == null && event.reason != WaitReason.RECORDER) {
      thread.open.heldIdle += waited;
      thread.lastWoken = now;
      return;
    }
    cut(thread, event, now, cause, false);
    switch (event.reason) {
      case IO -> {
        thread.open.io += waited;
        noteIoSite(event.site);
      }
      case NO_WORK, QUEUE_EMPTY -> thread.open.forWork += waited;
      case BARRIER, CONDITION -> thread.inStep = true;
      default -> {}
    }
    if (waited > 0 && event.reason != WaitReason.RECORDER) {
      thread.sleeps++;
      thread.longestSleep = Math.max(thread.longestSleep, waited);
    }
  }

  private void noteIoSite(int site) {
    if (site != lastIoSite && !acceptsConnections) {
      lastIoSite = site;
      String method = symbols.site(site).method();
      String name = method.substring(method.indexOf('#') + 1).toLowerCase(Locale.ROOT);
      acceptsConnections =
          name.contains("accept") || name.contains("select") || name.contains("epoll");
    }
  }

  private void cut(Timeline thread, Event event, long now, @Nullable Signal cause, boolean pinned) {
    long waited = waited(thread, event, now);
    long from = now - waited;
    boolean caused = cause != null && cause.time() >= from && waited > 0;
    long handOff = cause != null && caused ? now - cause.time() : 0;
    long queued = event.type == EventType.AWAIT ? Math.max(0, handOff - Costs.WAKE_UP) : 0;
    handOff -= queued;
    long sleep = caused || event.reason == WaitReason.RECORDER ? 0 : waited;
    count(thread, event);
    if (waited > 0) {
      thread.lastWoken = now;
    }
    Polling.Loop loop = polling.note(thread, event, from, cause);
    Segment last = thread.open;
    if (!pinned && !isLong(loop, now) && now - last.start < grain) {
      last.absorbGap(waited - queued, sleep + handOff);
      last.end = now;
      return;
    }
    if (waited == 0 && event.type == EventType.AWAIT && hasOnlyQueued(thread, cause, now)) {
      // The wait for a core belongs with the work that the thread was woken for.
      from = last.start;
      queued = now - from;
    }
    last.end = from;
    Segment next = new Segment(now - queued);
    next.cause = cause;
    next.sleep = sleep;
    next.handOff = handOff;
    next.pinned = pinned;
    next.loop = loop;
    if (loop != null) {
      loop.after = next;
    }
    thread.segments.add(next);
    thread.open = next;
    size += next.size();
  }

  /** Merging must keep the end of such a loop. */
  private boolean isLong(Polling.@Nullable Loop loop, long now) {
    return loop != null && now - loop.start >= grain;
  }

  /** Whether its open segment is a wait for a core, during which the cause had already happened. */
  private static boolean hasOnlyQueued(Timeline thread, @Nullable Signal cause, long now) {
    Segment open = thread.open;
    return open.start < thread.lastWoken
        && now - thread.lastWoken < Costs.WAKE_UP
        && open.sections() + open.idle + open.slack + open.heldIdle == 0
        && (cause == null || cause.time() <= open.start);
  }

  private static long waited(Timeline thread, Event event, long now) {
    long since = Math.max(thread.lastWoken, Math.max(thread.open.start, thread.open.end));
    return Math.max(0, Math.min(event.waited, now - since));
  }

  private static void count(Timeline thread, Event event) {
    // A thread that was there before the trace began has an unknown total, but may have sections.
    long added = thread.total < 0 ? Math.min(1, event.count) : event.count - thread.total;
    thread.open.counted += Math.max(0, added);
    thread.total = Math.max(thread.total, event.count);
  }

  private void coarsen(long now) {
    long span = now - threads.all().get(0).start();
    do {
      grain = Math.max(2 * grain, 1_000);
      size = 0;
      for (Timeline thread : threads.all()) {
        merge(thread);
      }
    } while (size > limit * 3L / 4 && grain < span / 64);
    // Many threads need room for their joins and for a few segments each.
    limit = Math.max(budget, size + size / 3);
  }

  private void merge(Timeline thread) {
    List<Segment> segments = thread.segments;
    int kept = 0;
    for (int i = 1; i < segments.size(); i++) {
      Segment next = segments.get(i);
      if (!next.pinned
          && !isLong(next.loop, next.start)
          && next.start - segments.get(kept).start < grain) {
        segments.get(kept).absorb(next);
      } else {
        segments.set(++kept, next);
        size += next.size();
      }
    }
    segments.subList(kept + 1, segments.size()).clear();
    thread.open = segments.get(kept);
  }
}
