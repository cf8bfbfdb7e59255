package dev.perfplay.agent.probe;

import dev.perfplay.agent.probe.access.TracedSections;
import dev.perfplay.agent.probe.dry.DryRun;
import dev.perfplay.agent.probe.dry.Library;
import jdk.internal.vm.annotation.DontInline;

/** The three moments of a section, for every sort of lock: request, acquire and release. */
final class Sections {
  /** A wait this long can afford a stack, even inside the lock. */
  private static final long LONG_WAIT = 1_000_000;

  /** Taking a free lock between two readings of the clock costs less. */
  private static final long SHORTEST_WAIT = 120;

  /** A shorter wait says nothing about how long a monitor's waiters spin. */
  private static final long TELLING_WAIT = 4_000;

  /** Only a waiter that was spinning has the lock this soon after its release. */
  private static final long AT_ONCE = 2_000;

  private static final int RELEASE_SLOTS = 512;
  private static final int WORDS_PER_CACHE_LINE = 8;

  /**
   * Each lock's latest release and its id, by which a slow acquire is told from a contended one.
   */
  private static final long[] RELEASES = new long[RELEASE_SLOTS * WORDS_PER_CACHE_LINE];

  private Sections() {}

  /** {@code before} says that the lock is yet to be taken, unlike in a synchronized method. */
  static Held request(ThreadLog log, Object lock, int kind, int site, boolean before) {
    log.settle();
    int window = Switches.window;
    if (window == Switches.SOLO && Sites.STATE[site] >= Sites.SHARED) {
      Solo.pass(log, before);
    } else if (window == Switches.ACCESS && before && Sites.STATE[site] >= Sites.SHARED) {
      Pauses.giveWay(log);
    } else if (kind == Held.MONITOR && before && Sites.STATE[site] >= Sites.SHARED) {
      SpinPractice.offer(log, lock, site);
    }
    Held held = log.held.push(lock, kind, site);
    if (held.reentry && kind == Held.MONITOR && isStale(log, lock, window)) {
      held = replaceStale(log, lock, site);
    }
    if (kind == Held.MONITOR && before && Sites.STATE[site] < Sites.SHARED) {
      checkReentry(held, lock);
    } else if (held.reentry) {
      HeldLocks.needEntry(held.outerSite);
      HeldLocks.needEntry(site);
    }
    if (!held.reentry) {
      open(log, held, lock, window);
    }
    return held;
  }

  /**
   * A site that is only sampled can afford to ask the JVM, so the section around it may be counted
   * without an entry. It asks only once it has re-entered an entry: under code without probes, it
   * is all that shows of the section. A re-entry uses up a sample, or the site would never be
   * muted.
   */
  private static void checkReentry(Held held, Object monitor) {
    int site = held.site;
    if (Sites.STATE[site] == Sites.SAMPLED
        && (held.reentry || (Sites.REENTERS[site] && Thread.holdsLock(monitor)))) {
      held.reentry = Sites.REENTERS[site] = true;
      Samples.useUp(site);
    }
  }

  /** The native call would lengthen a shared lock's section, so there it waits for a timed one. */
  private static boolean isStale(ThreadLog log, Object monitor, int window) {
    return (window >= Switches.TIMING || !log.held.get(0).counted) && !Thread.holdsLock(monitor);
  }

  /** A stack overflow can keep a release's probe from running, which leaves its entry behind. */
  @DontInline
  private static Held replaceStale(ThreadLog log, Object monitor, int site) {
    for (Held stale = log.held.newest(monitor, true);
        stale != null;
        stale = log.held.newest(monitor, true)) {
      close(log, stale);
      log.held.remove(stale);
    }
    return log.held.push(monitor, Held.MONITOR, site);
  }

  /** Decides whether the section is counted, recorded and traced. */
  static void open(ThreadLog log, Held held, Object lock, int window) {
    int state = Sites.STATE[held.site];
    held.counted = state >= Sites.SHARED;
    if (state == Sites.SAMPLED || (held.counted && window >= Switches.TIMING)) {
      consider(log, held, lock, state, window);
    }
  }

  @DontInline
  private static void consider(ThreadLog log, Held held, Object lock, int state, int window) {
    int site = held.site;
    int flags = 0;
    boolean dry = false;
    if (log.tracing && TracedSections.hidesInnerSections(log)) {
      return;
    } else if (window == Switches.COMPLETE) {
      Backlog.await(log);
      flags = Records.TRACED;
    } else if (state == Sites.SAMPLED) {
      if (log.tracing || !Samples.take(log, site)) {
        return;
      }
    } else if (window == Switches.ACCESS) {
      if (!mayTrace(log, site)) {
        return;
      }
      dry = Library.current != null;
      if (dry && (missedUnfolding(log, held) || !takeTurn(log, site))) {
        return;
      }
      Sites.QUOTA[site]--;
      flags = Records.TRACED;
    }
    if (window != Switches.COMPLETE && Backlog.isFull()) {
      return;
    }
    LockIds.Entry entry = log.lockIds.of(lock, site, log);
    held.stack = wantsStack(entry, site) ? StackSample.take(log, classOf(lock)) : null;
    held.id = entry.id;
    held.flags = flags;
    held.dry = dry;
    if (dry && held.kind == Held.MONITOR) {
      log.unfolding = Unfolding.isNeededAt(site) ? Unfolding.DUE : Unfolding.NOT_DONE;
    }
    held.timeout = 0;
    held.recorded = true;
    held.requested = System.nanoTime();
  }

  static boolean mayTrace(ThreadLog log, int site) {
    return Sites.STATE[site] == Sites.TRACED
        && Sites.QUOTA[site] > 0
        && TracedSections.canAfford(log, site);
  }

  /**
   * An explicit lock's caller decides on that, and the quota can change before the lock is reached.
   */
  private static boolean missedUnfolding(ThreadLog log, Held held) {
    return held.kind != Held.MONITOR
        && Unfolding.isNeededAt(held.site)
        && log.unfolding != Unfolding.DONE;
  }

  /** A dry run goes through the sections inside it, whose own would record their accesses twice. */
  private static boolean takeTurn(ThreadLog log, int site) {
    for (int i = 0; log.tracing && i < log.held.size(); i++) {
      if (log.held.get(i).traced) {
        Sites.GIVES_TURN[log.held.get(i).site] = true;
        return false;
      }
    }
    boolean gives = Sites.GIVES_TURN[site];
    Sites.GIVES_TURN[site] = false;
    return !gives;
  }

  private static boolean wantsStack(LockIds.Entry entry, int site) {
    int wanted = entry.id & (Sites.STACK_WANTED.length - 1);
    if (Sites.STACK_WANTED[wanted] == entry.id) {
      Sites.STACK_WANTED[wanted] = 0;
      return true;
    }
    if (Sites.STACK_QUOTA[site] <= 0) {
      return false;
    }
    int sampling = Switches.windowSerial * 31 + site;
    if (entry.sampledIn == sampling) {
      return false;
    }
    entry.sampledIn = sampling;
    Sites.STACK_QUOTA[site]--;
    return true;
  }

  static void acquired(ThreadLog log, Held held) {
    if (held.counted) {
      log.count(held.site);
    }
    if (held.recorded) {
      record(log, held, held.kind == Held.SHARED ? Records.ACQUIRE_SHARED : Records.ACQUIRE);
    }
  }

  /** As {@link #acquired}, where the thread is about to go on after the instruction of the site. */
  static void acquiredAtSite(ThreadLog log, Held held) {
    acquired(log, held);
    if (held.recorded && held.dry) {
      DryRun.of(log, held);
    }
  }

  static void failed(ThreadLog log, Held held) {
    if (held.recorded) {
      record(log, held, Records.ACQUIRE_FAILED);
    }
    log.held.remove(held);
  }

  @DontInline
  private static void record(ThreadLog log, Held held, int type) {
    long now = System.nanoTime();
    long waited = now - held.requested;
    Object lock = held.lock;
    Class<?> lockClass = lock == null ? null : classOf(lock);
    int flags = held.flags | (lock == lockClass ? Records.CLASS_LOCK : 0);
    StackSample stack = held.stack;
    held.stack = null;
    if (waited > SHORTEST_WAIT && (type == Records.ACQUIRE_FAILED || wasReleasedSince(held))) {
      flags |= Records.CONTENDED;
      if (held.kind == Held.MONITOR && waited > TELLING_WAIT) {
        flags |= now - RELEASES[slot(held.id)] < AT_ONCE ? Records.SPUN : Records.PARKED;
      }
      if (stack == null && waited > LONG_WAIT && Sites.longWaitStacks > 0) {
        Sites.longWaitStacks--;
        stack = StackSample.take(log, lockClass);
      }
    }
    long header = Records.header(type, flags, held.site);
    log.timed(header, now, held.id, waited, held.timeout, 0, stack != null ? stack : lockClass);
  }

  /** Ends the section and leaves its entry in place. */
  static void close(ThreadLog log, Held held) {
    held.counted = false;
    if (held.recorded) {
      recordRelease(log, held);
    }
  }

  @DontInline
  private static void recordRelease(ThreadLog log, Held held) {
    long steps = held.wantsTrace() ? TracedSections.end(log, held) : 0;
    held.recorded = false;
    long now = System.nanoTime();
    RELEASES[slot(held.id)] = now;
    RELEASES[slot(held.id) + 1] = held.id;
    log.timed(Records.header(Records.RELEASE, 0, 0), now, held.id, steps, 0, 0, null);
  }

  private static Class<?> classOf(Object lock) {
    return lock instanceof Class<?> ? (Class<?>) lock : lock.getClass();
  }

  private static boolean wasReleasedSince(Held held) {
    return RELEASES[slot(held.id) + 1] == held.id && RELEASES[slot(held.id)] - held.requested > 0;
  }

  private static int slot(int id) {
    return (id & (RELEASE_SLOTS - 1)) * WORDS_PER_CACHE_LINE;
  }
}
