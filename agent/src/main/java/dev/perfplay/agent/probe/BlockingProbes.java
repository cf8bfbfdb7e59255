package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Probes for sleep, native I/O and parking. */
public final class BlockingProbes {
  private BlockingProbes() {}

  /** Before a native call, which has no code to hold a hook. */
  @DontInline
  public static void before(int reason, int place) {
    try {
      ThreadLog log = LockProbes.outsideLocks();
      if (log != null) {
        log.settle();
        Orders.block(log, reason);
        log.waitSite = place;
        log.unsettled = true;
      }
    } catch (Throwable fault) {
      Switches.failed(fault);
    }
  }

  /** After it. A call quicker than {@code shortest} nanoseconds did not block, and is work. */
  @DontInline
  public static void after(int shortest) {
    try {
      ThreadLog log = ThreadLogs.active();
      if (log != null && log.unsettled && log.suspended == null) {
        end(log, shortest);
      }
    } catch (Throwable fault) {
      Switches.failed(fault);
    }
  }

  static void end(ThreadLog log, int shortest) {
    log.unsettled = false;
    long now = Switches.window == Switches.THINNED ? Switches.coarseNow : System.nanoTime();
    if (now - log.blockedSince < shortest) {
      log.blockedSince = 0;
    } else {
      Orders.unblock(log, now - log.lastTime < 0 ? log.lastTime : now, 0, log.waitSite);
    }
  }

  @DontInline
  public static @Nullable ThreadLog park(
      @Nullable Object blocker, @Nullable Object related, long unused) {
    ThreadLog log = ThreadLogs.active();
    if (log == null || log.inLock) {
      return null;
    }
    if (log.inOrderCall) {
      log.parked = true;
      Solo.blocking(log);
      return null;
    }
    if (isLock(blocker)) {
      return null;
    }
    log.settle();
    Orders.block(log, Reasons.OTHER);
    log.unparked = false;
    log.awaitsUnpark = true;
    return log;
  }

  /** A lock at a resting site has no hook round it, and waiting for it is not idle time. */
  private static boolean isLock(@Nullable Object blocker) {
    return blocker != null
        && blocker.getClass().getName().startsWith("java.util.concurrent.locks.");
  }

  @DontInline
  public static void afterPark(
      ThreadLog log, @Nullable Object blocker, boolean ok, @Nullable Object result) {
    log.awaitsUnpark = false;
    long place =
        log.purposePlace != 0 || blocker == null ? log.purposePlace : Tokens.of(blocker.getClass());
    Orders.unblock(log, System.nanoTime(), log.unparked ? Tokens.ofThread(log) : 0, place);
  }

  @DontInline
  public static @Nullable ThreadLog unpark(
      @Nullable Object thread, @Nullable Object related, long unused) {
    ThreadLog log = ThreadLogs.active();
    ThreadLog target = log == null || thread == null ? null : ThreadLogs.find((Thread) thread);
    if (log == null || target == null) {
      return null;
    }
    if (!Orders.recorded()) {
      Orders.wakeIfKept(log, target);
    } else if (target.awaitsUnpark) {
      Orders.signal(log, Tokens.ofThread(target));
      target.unparked = true;
    }
    return null;
  }

  @DontInline
  public static @Nullable ThreadLog interrupt(
      Object thread, @Nullable Object related, long unused) {
    ThreadLog log = ThreadLogs.active();
    ThreadLog target = log == null ? null : ThreadLogs.find((Thread) thread);
    if (log != null && target != null && target != log) {
      Orders.interrupt(log, target);
    }
    return null;
  }

  /** A pool's thread looks for a task. */
  @DontInline
  public static @Nullable ThreadLog forWork(Object self, @Nullable Object related, long unused) {
    return withPurpose(Reasons.NO_WORK, self);
  }

  /** A socket is not ready. A virtual thread parks here, where a platform thread polls. */
  @DontInline
  public static @Nullable ThreadLog forIo(Object self, @Nullable Object related, long unused) {
    return withPurpose(Reasons.IO, self.getClass());
  }

  /** Gives the reason for any blocking until {@link #afterPurpose}. The outermost one holds. */
  static @Nullable ThreadLog withPurpose(int reason, Object place) {
    ThreadLog log = LockProbes.outsideLocks();
    if (log == null || log.purpose != Reasons.OTHER) {
      return null;
    }
    log.purpose = reason;
    log.purposePlace = Tokens.of(place);
    return log;
  }

  public static void afterPurpose(ThreadLog log, Object self, boolean ok, @Nullable Object result) {
    log.purpose = Reasons.OTHER;
    log.purposePlace = 0;
  }
}
