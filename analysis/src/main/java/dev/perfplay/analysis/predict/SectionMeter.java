package dev.perfplay.analysis.predict;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.WindowKind;
import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/** Turns acquires and releases into waits, holds and hand-overs. Only recent locks are known. */
final class SectionMeter {
  private static final int SLOTS = 1 << 12;

  /** A solo window that ends in a gap this long between lock events is lost. */
  private static final long LONG_GAP = 400_000;

  /** A thread that tries again this soon after failing is spinning for the lock. */
  private static final long RETRY = 1_000;

  /** A JVM's trace names an explicit lock by a class in here. Any other lock is a monitor. */
  private static final String EXPLICIT_LOCKS = "java.util.concurrent.locks.";

  /** The last section of a lock, or of a site. */
  private static final class Last {
    long lock;
    @Nullable Timeline thread;
    @Nullable Window window;
    int site;
    long since;
    long until;
    int depth;
    boolean shared;
  }

  private final Symbols symbols;
  private final WindowLog log;
  private final Nesting nesting;
  private final Transfers transfers;
  private final SpinHistory spins = new SpinHistory();
  private final Last[] byLock = new Last[SLOTS];
  private final Last[] bySite = new Last[SLOTS];

  SectionMeter(Symbols symbols, WindowLog log, Nesting nesting, Transfers transfers) {
    this.symbols = symbols;
    this.log = log;
    this.nesting = nesting;
    this.transfers = transfers;
    for (int i = 0; i < SLOTS; i++) {
      byLock[i] = new Last();
      bySite[i] = new Last();
    }
  }

  void acquire(Timeline thread, Event event, long now) {
    Window window = log.current();
    long waited = Math.max(0, Math.min(event.waited, now - thread.lastWoken));
    Tally tally = log.tally(thread, event.site);
    tally.sampled++;
    if (!log.at(now - waited).timed()) {
      if (window.kind == WindowKind.ACCESS) {
        spins.inAccessWindow(now);
      }
      return;
    }
    Last last = byLock[slot(event.target)];
    boolean known = last.lock == event.target && last.window == window;
    Row row = log.row(thread);
    if (thread.lastLockEvent < window.start && !log.at(window.start - 1).timed()) {
      row.lateStart = Math.max(0, now - waited - window.start);
    }
    long gap = now - waited - thread.lastLockEvent;
    if (thread.failedLast && gap > 0 && gap < RETRY) {
      waited += gap;
    }
    row.nearLocks += shortGap(thread, now - waited) + Math.min(waited, Costs.LONGEST_SPIN);
    thread.lastLockEvent = now;
    thread.failedLast = event.type == EventType.ACQUIRE_FAILED;
    if (event.type == EventType.ACQUIRE_FAILED) {
      wait(thread, row, tally, event.site, waited, now);
      return;
    }
    if (known && last.thread == thread && last.depth > 0 && !event.has(Event.AFTER_WAIT)) {
      last.depth++;
      return;
    }
    boolean handOver = last.lock == event.target && last.thread != null && last.thread != thread;
    if (handOver) {
      transfers.handOver(window);
      row.handOvers++;
      tally.handOvers++;
      tally.monitorHandOvers += symbols.name(event.name).startsWith(EXPLICIT_LOCKS) ? 0 : 1;
      long free = now - last.until;
      if (known && last.depth == 0 && waited < free && window.kind == WindowKind.TIMING) {
        transfers.add(waited);
      }
      if (waited > SpinHistory.LONG_WAIT && known && last.depth == 0 && waited > free) {
        row.needlessWakeUps +=
            spins.needlessWakeUp(event.target, thread, last.until - last.since, free, now);
      }
    }
    // After the thread's own section, the time to acquire is the cost of a free lock.
    if (handOver || (!known && waited > Costs.SPIN)) {
      wait(thread, row, tally, event.site, waited, now);
    }
    row.timed++;
    tally.timed++;
    thread.open.timed++;
    thread.lastSection = now;
    boolean shared = event.type == EventType.ACQUIRE_SHARED;
    meet(thread, tally, event, shared);
    last.lock = event.target;
    last.thread = thread;
    last.window = window;
    last.site = event.site;
    last.since = now;
    last.depth = 1;
    last.shared = shared;
    nest(thread, event, window);
  }

  void release(Timeline thread, long lock, long now) {
    boolean outer = lock == thread.outerLock;
    if (outer) {
      thread.outerWindow = null;
    }
    if (log.current().timed()) {
      log.row(thread).nearLocks += shortGap(thread, now);
      thread.lastLockEvent = now;
    }
    Last last = byLock[slot(lock)];
    if (last.lock == lock && last.thread == thread && last.depth > 0 && --last.depth == 0) {
      Tally tally = log.tally(thread, last.site);
      tally.hold += (double) (now - last.since);
      tally.holds++;
      last.until = now;
      if (!last.shared) {
        Row row = log.row(thread);
        long held = now - last.since;
        row.hold += held;
        long own = outer ? Math.max(0, held - thread.waitsInOuter) : 0;
        row.outerHold += own;
        row.longHolds += own >= LONG_GAP ? own : 0;
      }
    }
  }

  private static long shortGap(Timeline thread, long until) {
    long gap = until - thread.lastLockEvent;
    return gap < LONG_GAP ? Math.max(0, gap) : 0;
  }

  private void wait(Timeline thread, Row row, Tally tally, int site, long waited, long now) {
    tally.waits += (double) waited;
    thread.open.lockWaits += waited;
    thread.waitsInOuter += waited;
    row.spin += Math.min(waited, Costs.SPIN);
    if (waited > Costs.SPIN) {
      row.parks++;
    }
    long inWindow = now - row.window.start;
    row.lockWaits += Math.min(waited, inWindow);
    if (waited > inWindow) {
      log.earlierWait(thread, site, now - waited);
    }
  }

  /** A release can be missing, so an outer section is believed only within its window. */
  private void nest(Timeline thread, Event event, Window window) {
    boolean inner = thread.outerWindow == window && thread.outerLock != event.target;
    nesting.add(event.site, inner ? thread.outerSite : Nesting.OUTERMOST);
    if (!inner) {
      thread.outerLock = event.target;
      thread.outerSite = event.site;
      thread.outerWindow = window;
      thread.waitsInOuter = 0;
    }
  }

  private void meet(Timeline thread, Tally tally, Event event, boolean shared) {
    Last last = bySite[event.site & (SLOTS - 1)];
    if (last.thread != thread) {
      if (last.site == event.site && last.thread != null) {
        tally.meetings++;
        if (last.lock == event.target && !shared) {
          tally.collisions++;
        }
      }
      last.thread = thread;
    }
    last.site = event.site;
    last.lock = event.target;
  }

  private static int slot(long lock) {
    return (int) HashCommon.mix(lock) & (SLOTS - 1);
  }
}
