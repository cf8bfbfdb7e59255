package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Probes for {@code synchronized}. A frame keeps a token, which is its thread's log while it has an
 * entry there and null otherwise, so that a muted site costs one load and three null checks. A
 * retired site is muted too, and is asked for only so that the JIT can drop the whole test.
 *
 * <p>What is {@code kept} is for {@link Unfolding}.
 */
public final class MonitorProbes {
  private MonitorProbes() {}

  @ForceInline
  public static @Nullable Object request(
      @Nullable Object lock,
      int site,
      @Nullable Object token,
      @Nullable Object kept,
      @Nullable Object keptToo) {
    if (token == null && (Sites.STATE[site] == Sites.MUTED || RetiredSites.has(site))) {
      return null;
    }
    ThreadLog log = onRequest(lock, site, token);
    Unfolding.ifDue(log, kept, keptToo);
    return log;
  }

  @ForceInline
  public static void acquired(@Nullable Object token) {
    if (token != null) {
      onAcquired(token);
    }
  }

  @ForceInline
  public static @Nullable Object release(Object lock, @Nullable Object token) {
    return token == null ? null : pop(lock, token);
  }

  /** At the start of a method that stayed synchronized, where the wait is already over. */
  @ForceInline
  public static @Nullable Object entered(
      Object lock, int site, @Nullable Object kept, @Nullable Object keptToo) {
    if (Sites.STATE[site] == Sites.MUTED || RetiredSites.has(site)) {
      return null;
    }
    ThreadLog log = onEntered(lock, site);
    if (Unfolding.ifDue(log, kept, keptToo)) {
      acquired(log);
    }
    return log;
  }

  /** Before a call that may reach such a method. */
  @ForceInline
  public static void approaching(int signature) {
    if (Sites.APPROACHED[signature] && Switches.window >= Switches.SOLO) {
      onApproach(true);
    }
  }

  @ForceInline
  public static void passed(int signature) {
    if (Sites.APPROACHED[signature] && Switches.window >= Switches.TIMING) {
      onApproach(false);
    }
  }

  @DontInline
  private static @Nullable ThreadLog onRequest(
      @Nullable Object lock, int site, @Nullable Object token) {
    return token == null && onlyCounted(site) ? null : push(lock, site, token);
  }

  @DontInline
  private static @Nullable ThreadLog onEntered(Object lock, int site) {
    return onlyCounted(site) ? null : pushHeld(lock, site);
  }

  /**
   * The cheapest way through a hot section. A soloist takes it too, so that the two paces compare.
   */
  private static boolean onlyCounted(int site) {
    int window = Switches.window;
    if (window > Switches.SOLO || window == Switches.OFF || !Sites.COUNT_ONLY[site]) {
      return false;
    }
    ThreadLog log = ThreadLogs.find(Thread.currentThread());
    if (log == null || log.busy || (window == Switches.SOLO && !Solo.passAlone(log))) {
      return false;
    }
    log.count(site);
    return true;
  }

  @DontInline
  private static @Nullable ThreadLog push(@Nullable Object lock, int site, @Nullable Object token) {
    try {
      ThreadLog log = token == null ? ThreadLogs.active() : (ThreadLog) token;
      if (log == null || lock == null) {
        return (ThreadLog) token;
      }
      Sections.request(log, lock, Held.MONITOR, site, true).firstOfFrame = token == null;
      return log;
    } catch (Throwable fault) {
      Switches.failed(fault);
      return null;
    }
  }

  @DontInline
  private static void onAcquired(Object token) {
    ThreadLog log = (ThreadLog) token;
    try {
      Sections.acquiredAtSite(log, log.held.get(log.held.size() - 1));
    } catch (Throwable fault) {
      Switches.failed(fault);
    }
  }

  @DontInline
  private static @Nullable Object pop(Object lock, Object token) {
    ThreadLog log = (ThreadLog) token;
    try {
      log.settle();
      Held held = log.held.newest(lock, true);
      if (held == null) {
        return log;
      }
      Sections.close(log, held);
      log.held.remove(held);
      return held.firstOfFrame ? null : log;
    } catch (Throwable fault) {
      Switches.failed(fault);
      return log;
    }
  }

  @DontInline
  private static @Nullable ThreadLog pushHeld(Object lock, int site) {
    try {
      ThreadLog log = ThreadLogs.active();
      if (log == null) {
        return null;
      }
      long approached = log.approached;
      log.approached = 0;
      Held held = Sections.request(log, lock, Held.MONITOR, site, false);
      held.firstOfFrame = true;
      if (held.recorded) {
        boolean seen =
            approached != 0
                && approached - log.lastTime >= 0
                && approached - Switches.windowStart >= 0;
        held.requested =
            seen
                ? approached
                : held.counted ? estimateRequest(log, held.requested) : held.requested;
        held.flags |= seen ? 0 : Records.ESTIMATED_WAIT;
      }
      if (log.unfolding != Unfolding.DUE) {
        Sections.acquiredAtSite(log, held);
      }
      return log;
    } catch (Throwable fault) {
      Switches.failed(fault);
      return null;
    }
  }

  /** Takes the thread to have worked as long as it usually does since its last event. */
  private static long estimateRequest(ThreadLog log, long now) {
    long gap = now - log.lastTime;
    long usual = log.usualGap;
    log.usualGap =
        usual == 0 || gap < usual / 2
            ? gap
            : gap < usual ? usual - usual / 11 : usual + usual / 32 + 1;
    // A last event from an earlier window is too long ago to tell anything.
    boolean sameWindow =
        log.lastTime - Switches.windowStart >= 0 && Switches.window != Switches.ACCESS;
    return sameWindow && usual != 0 && gap > usual ? log.lastTime + usual : now;
  }

  @DontInline
  private static void onApproach(boolean before) {
    try {
      ThreadLog log = ThreadLogs.active();
      if (log != null) {
        if (Switches.window == Switches.SOLO) {
          Solo.approach(log);
        } else {
          log.approached = before ? System.nanoTime() : 0;
        }
      }
    } catch (Throwable fault) {
      Switches.failed(fault);
    }
  }
}
