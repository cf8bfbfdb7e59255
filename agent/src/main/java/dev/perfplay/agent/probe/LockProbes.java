package dev.perfplay.agent.probe;

import dev.perfplay.agent.probe.access.TracedSections;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.StampedLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Hooks inside the locks of {@code java.util.concurrent}, so that no way of calling them is missed.
 * The lock is {@code related}: the object that both sides of a read-write lock share.
 */
public final class LockProbes {
  /** Without a bound, stamps that another thread released would pile up. */
  private static final int MOST_HELD = 1024;

  private LockProbes() {}

  public static long nanos(long timeout, @Nullable TimeUnit unit) {
    return unit == null ? 0 : unit.toNanos(timeout);
  }

  @ForceInline
  public static @Nullable ThreadLog exclusive(Object self, Object lock, long timeout) {
    return QuietThreads.includeCaller() ? null : request(lock, Held.EXCLUSIVE, timeout);
  }

  @ForceInline
  public static @Nullable ThreadLog shared(Object self, Object lock, long timeout) {
    return QuietThreads.includeCaller() ? null : request(lock, Held.SHARED, timeout);
  }

  /** A stamped lock is not reentrant, so an entry still here was released by another thread. */
  @DontInline
  public static @Nullable ThreadLog stamped(Object self, Object lock, long timeout) {
    ThreadLog log = outsideLocks();
    Held stale = log == null ? null : log.held.newestOfKind(lock, Held.EXCLUSIVE);
    if (log != null && stale != null && !((StampedLock) lock).isWriteLocked()) {
      drop(log, stale);
    }
    return request(lock, Held.EXCLUSIVE, timeout);
  }

  @DontInline
  private static @Nullable ThreadLog request(Object lock, int kind, long timeout) {
    ThreadLog log = outsideLocks();
    if (log == null) {
      return null;
    }
    if (LockCallers.keptSilent(log)) {
      if (log.held.explicitLocks() == 0) {
        QuietThreads.add(log);
      }
      return null;
    }
    QuietThreads.remove(log);
    int site = LockCallers.takeSite(log);
    log.bareSite = needsNoEntry(log, lock, site) ? site : 0;
    if (log.bareSite == 0) {
      LockCallers.reachedLock(site);
      if (log.held.explicitLocks() >= MOST_HELD) {
        forgetOldest(log);
      }
      Sections.request(log, lock, kind, site, true).timeout = timeout;
    }
    log.inLock = true;
    return log;
  }

  /** The lock may well be held still, so the rest of its section goes unseen. */
  private static void forgetOldest(ThreadLog log) {
    Held oldest = log.held.oldestExplicit();
    if (oldest != null) {
      TracedSections.cutShort(log, oldest);
      drop(log, oldest);
    }
  }

  /** The cheapest way through a hot section, as for a monitor. */
  private static boolean needsNoEntry(ThreadLog log, Object lock, int site) {
    int window = Switches.window;
    // Without an entry of its own, a re-entry's release would end the section around it.
    if (window > Switches.SOLO || log.unsettled || log.held.newest(lock, false) != null) {
      return false;
    }
    return Sites.STATE[site] == Sites.MUTED
        || (Sites.COUNT_ONLY[site] && (window != Switches.SOLO || Solo.passAlone(log)));
  }

  @ForceInline
  public static void afterAcquire(
      @Nullable ThreadLog log, Object self, boolean ok, @Nullable Object result) {
    if (log != null) {
      onAcquired(log, ok);
    }
  }

  @DontInline
  private static void onAcquired(ThreadLog log, boolean ok) {
    log.inLock = false;
    if (log.bareSite != 0) {
      if (ok && Sites.STATE[log.bareSite] >= Sites.SHARED) {
        log.count(log.bareSite);
      }
      return;
    }
    Held held = log.held.get(log.held.size() - 1);
    if (ok) {
      held.timeout = 0;
      Sections.acquiredAtSite(log, held);
    } else {
      Sections.failed(log, held);
    }
  }

  @ForceInline
  public static @Nullable ThreadLog releaseExclusive(Object self, Object lock, long unused) {
    return QuietThreads.includeCaller() ? null : release(lock, Held.EXCLUSIVE);
  }

  @ForceInline
  public static @Nullable ThreadLog releaseShared(Object self, Object lock, long unused) {
    return QuietThreads.includeCaller() ? null : release(lock, Held.SHARED);
  }

  @DontInline
  private static @Nullable ThreadLog release(Object lock, int kind) {
    ThreadLog log = outsideLocks();
    if (log == null || (Switches.resting && log.held.size() == 0)) {
      return null;
    }
    log.settle();
    Held held = log.held.newestOfKind(lock, kind);
    if (held != null) {
      boolean traced = held.isProbed();
      boolean opened = !held.reentry;
      drop(log, held);
      Held reader = opened ? log.held.oldest(lock, false) : null;
      if (reader != null) {
        // A downgrade: the read lock, taken inside the write lock, is now a section of its own.
        reader.reentry = false;
        begin(log, reader, lock, traced);
      }
    }
    log.inLock = true;
    return log;
  }

  @ForceInline
  public static void afterRelease(
      @Nullable ThreadLog log, Object self, boolean ok, @Nullable Object result) {
    if (log != null) {
      log.inLock = false;
    }
  }

  public static @Nullable ThreadLog converting(Object self, Object lock, long unused) {
    ThreadLog log = outsideLocks();
    if (log != null) {
      log.inLock = true;
    }
    return log;
  }

  public static void toExclusive(ThreadLog log, Object lock, boolean ok, @Nullable Object result) {
    converted(log, lock, ok, Held.EXCLUSIVE);
  }

  public static void toShared(ThreadLog log, Object lock, boolean ok, @Nullable Object result) {
    converted(log, lock, ok, Held.SHARED);
  }

  public static void toOptimistic(ThreadLog log, Object lock, boolean ok, @Nullable Object result) {
    log.inLock = false;
    Held held = log.held.newest(lock, false);
    if (ok && held != null) {
      drop(log, held);
    }
  }

  private static void converted(ThreadLog log, Object lock, boolean ok, int kind) {
    log.inLock = false;
    QuietThreads.remove(log);
    int site = LockCallers.takeSite(log);
    Held held = log.held.newest(lock, false);
    if (ok && (held == null || held.kind != kind)) {
      if (held != null) {
        drop(log, held);
      }
      begin(log, log.held.push(lock, kind, site), lock, false);
    }
  }

  private static void begin(ThreadLog log, Held held, Object lock, boolean traced) {
    Sections.open(log, held, lock, Switches.window);
    Sections.acquired(log, held);
    if (traced) {
      TracedSections.begin(log, held, Sites.METHOD[held.site]);
    }
  }

  private static void drop(ThreadLog log, Held held) {
    Sections.close(log, held);
    log.held.remove(held);
  }

  static @Nullable ThreadLog outsideLocks() {
    ThreadLog log = ThreadLogs.active();
    return log == null || log.inLock || log.inOrderCall ? null : log;
  }
}
