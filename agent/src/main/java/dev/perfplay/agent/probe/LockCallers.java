package dev.perfplay.agent.probe;

import dev.perfplay.agent.probe.dry.Library;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** Probes before the calls of an explicit lock, which tell its hooks the site. */
public final class LockCallers {
  /** The site of an acquire whose caller has no probe. A stack tells its caller. */
  public static final int UNSEEN = 1;

  private static final byte UNKNOWN = 0;

  /** The call only looks like an acquire, as that of a wrapper round the real lock does. */
  private static final byte WRAPPER = 1;

  private static final byte LOCK = 2;

  /** What each site has been seen to call. */
  private static final byte[] CALLEE = new byte[Sites.CAPACITY];

  private LockCallers() {}

  /**
   * Before a call that may take an explicit lock. It keeps objects as {@link MonitorProbes} does.
   */
  @ForceInline
  public static void atAcquire(int site, @Nullable Object kept, @Nullable Object keptToo) {
    if (!Switches.resting || (Sites.STATE[site] != Sites.MUTED && CALLEE[site] != WRAPPER)) {
      Unfolding.ifDue(onAcquire(site), kept, keptToo);
    }
  }

  static void rehearse(int site, boolean wrapper) {
    CALLEE[site] = wrapper ? WRAPPER : LOCK;
    atAcquire(site, null, null);
  }

  @DontInline
  private static @Nullable ThreadLog onAcquire(int site) {
    ThreadLog log = tell(site);
    if (log != null) {
      boolean due =
          Sections.mayTrace(log, site) && Unfolding.isNeededAt(site) && Library.current != null;
      log.unfolding = due ? Unfolding.DUE : Unfolding.NOT_DONE;
    }
    return log;
  }

  /** Before a call that needs its site whatever the window, such as a wait on a condition. */
  @DontInline
  public static void at(int site) {
    ThreadLog log = tell(site);
    if (log != null) {
      // Such a site keeps nothing, and there is no more to be done for it.
      log.unfolding = Unfolding.DONE;
    }
  }

  private static @Nullable ThreadLog tell(int site) {
    ThreadLog log = LockProbes.outsideLocks();
    if (log != null) {
      if (log.callSite != 0 && CALLEE[log.callSite] == UNKNOWN) {
        CALLEE[log.callSite] = WRAPPER;
      }
      log.callSite = site;
      QuietThreads.remove(log);
      noteRestsOver(log, Switches.rests);
    }
    return log;
  }

  static int takeSite(ThreadLog log) {
    int site = log.callSite;
    log.callSite = 0;
    return site == 0 ? UNSEEN : site;
  }

  /** Notes that the site's call led straight to a lock, which a rest cannot show. */
  static void reachedLock(int site) {
    if (CALLEE[site] != LOCK && !Switches.resting) {
      CALLEE[site] = LOCK;
    }
  }

  /**
   * Whether the lock's caller is resting. What a wrapper's caller said does not count, and since a
   * rest can end between a silent caller and the lock, one more call is taken for such.
   */
  static boolean keptSilent(ThreadLog log) {
    int rests = Switches.rests;
    if (log.restsOver == rests || (log.callSite != 0 && CALLEE[log.callSite] != WRAPPER)) {
      return false;
    }
    log.callSite = 0;
    noteRestsOver(log, rests);
    return true;
  }

  /** The number must be read before the flag, or a rest that begins in between seems over. */
  private static void noteRestsOver(ThreadLog log, int rests) {
    if (!Switches.resting) {
      log.restsOver = rests;
    }
  }
}
