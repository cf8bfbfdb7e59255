package dev.perfplay.analysis.internal.section;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns acquires, accesses and releases into sections. */
public final class SectionTracker implements Consumer<Event> {
  private final SectionListener listener;
  private final Windows windows = new Windows();
  private final Locks locks = new Locks();
  private @Nullable OpenSections[] threads = new OpenSections[16];
  private boolean started;

  public SectionTracker(SectionListener listener) {
    this.listener = listener;
  }

  public Windows windows() {
    return windows;
  }

  /** Whether the thread has a section open. */
  public boolean isHolding(int thread) {
    return sectionsOf(thread).count() > 0;
  }

  @Override
  public void accept(Event event) {
    if (event.type.isAccess()) {
      access(event, event.name, event.site);
      return;
    }
    OpenSections open = advance(event);
    switch (event.type) {
      case ACQUIRE, ACQUIRE_SHARED -> acquire(open, event);
      case RELEASE -> release(open, event);
      case ACQUIRE_FAILED -> listener.requested(event, locks.get(event.target));
      case CALL, RETURN -> {
        int index = open.indexOf(event.target);
        if (index >= 0) {
          open.get(index).callOrReturn(event);
        }
      }
      case UNKNOWN -> miss(open, new Hold.Gap(event.name, event.site, event.has(Event.DISTURBED)));
      case IDLE -> open.idle(event);
      case FORK, SIGNAL -> open.order(event);
      case AWAIT, JOIN -> {
        open.idle(event);
        open.order(event);
      }
      case END -> {
        miss(open, Hold.Gap.CUT_SHORT);
        closeAll(open, event.time);
        threads[event.thread] = null;
      }
      case WINDOW -> windows.begin(event.window, event.time);
      default -> {}
    }
  }

  /** Takes an access under the given name and site, and says whether it was in any section. */
  public boolean access(Event access, int name, int site) {
    OpenSections open = advance(access);
    for (int i = 0; i < open.count(); i++) {
      open.get(i).access(access, Pair.key(name, site));
    }
    return open.count() > 0;
  }

  /** Ends the sections that are still open, whose remaining accesses nobody saw. */
  public void finish(long time) {
    windows.end(time);
    for (OpenSections open : threads) {
      if (open != null) {
        miss(open, Hold.Gap.CUT_SHORT);
        closeAll(open, time);
      }
    }
  }

  private OpenSections advance(Event event) {
    if (!started) {
      started = true;
      windows.start(event.time);
    }
    OpenSections open = sectionsOf(event.thread);
    open.advance(event.steps);
    return open;
  }

  private void acquire(OpenSections open, Event event) {
    Window window = windows.at(event.time - event.waited);
    int index = open.indexOf(event.target);
    if (index >= 0) {
      Hold held = open.get(index).hold();
      if (held.window == window && !event.has(Event.AFTER_WAIT)) {
        held.depth++;
        return;
      }
      close(open, index, Math.max(held.acquired, event.time - event.waited));
    }
    Custody lock = locks.get(event.target);
    evictHolders(lock, event);
    listener.requested(event, lock);
    Hold hold = new Hold(event, lock.lock, window);
    hold.nested = open.count() > 0;
    window.use();
    open.open(hold, lock);
    listener.opened(hold);
  }

  /** A release can be late or missing, but nobody holds a lock that another has just taken. */
  private void evictHolders(Custody lock, Event acquire) {
    if (lock.excludes(acquire.type == EventType.ACQUIRE_SHARED)) {
      for (Hold hold : lock.holders()) {
        OpenSections open = sectionsOf(hold.thread);
        close(open, open.indexOf(lock.id), acquire.time);
      }
    }
  }

  private void release(OpenSections open, Event event) {
    int index = open.indexOf(event.target);
    if (index >= 0 && --open.get(index).hold().depth == 0) {
      close(open, index, event.time);
    }
  }

  private void closeAll(OpenSections open, long time) {
    while (open.count() > 0) {
      close(open, open.count() - 1, time);
    }
  }

  private void close(OpenSections open, int index, long time) {
    listener.closed(open.close(index, time));
  }

  private static void miss(OpenSections open, Hold.Gap gap) {
    for (int i = 0; i < open.count(); i++) {
      open.get(i).miss(gap);
    }
  }

  private OpenSections sectionsOf(int thread) {
    if (thread >= threads.length) {
      threads = Arrays.copyOf(threads, Math.max(thread + 1, threads.length * 2));
    }
    OpenSections open = threads[thread];
    if (open == null) {
      open = new OpenSections();
      threads[thread] = open;
    }
    return open;
  }
}
