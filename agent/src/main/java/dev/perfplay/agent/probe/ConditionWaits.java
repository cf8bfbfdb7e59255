package dev.perfplay.agent.probe;

import dev.perfplay.agent.probe.access.TracedSections;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** Probes for {@code wait} and {@code Condition}: a wait ends its section, and waking opens one. */
public final class ConditionWaits {
  /** Stands for a section that began before the probes did. */
  private static final Held UNSEEN = new Held();

  /** The main thread's wait decides when the run ends, so its signal is never thinned away. */
  private static volatile @Nullable Object mainsMonitor;

  private static volatile @Nullable ThreadLog main;

  private ConditionWaits() {}

  @DontInline
  public static void beforeWait(@Nullable Object monitor, long millis, int site) {
    try {
      ThreadLog log = LockProbes.outsideLocks();
      if (log != null && monitor != null && Thread.holdsLock(monitor)) {
        long timeout = millis > Long.MAX_VALUE / 1_000_000 ? 0 : millis * 1_000_000;
        begin(log, monitor, true, monitor, timeout, site);
        log.unsettled = true;
        if ("main".equals(log.thread.getName())) {
          main = log;
          mainsMonitor = monitor;
        }
      }
    } catch (Throwable fault) {
      Switches.failed(fault);
    }
  }

  @DontInline
  public static void afterWait() {
    try {
      ThreadLog log = ThreadLogs.active();
      if (log != null && log.suspended != null) {
        end(log, log.waitTimeout <= 0 || System.nanoTime() - log.blockedSince < log.waitTimeout);
      }
    } catch (Throwable fault) {
      Switches.failed(fault);
    }
  }

  @ForceInline
  public static void beforeNotify(@Nullable Object monitor) {
    if (monitor != null && (Switches.window > Switches.THINNED || monitor == mainsMonitor)) {
      onNotify(monitor);
    }
  }

  @DontInline
  private static void onNotify(Object monitor) {
    try {
      ThreadLog waiter = monitor == mainsMonitor && !Orders.recorded() ? main : null;
      ThreadLog log = waiter == null ? null : LockProbes.outsideLocks();
      if (log != null && waiter != null) {
        Orders.wakeIfKept(log, waiter);
      } else {
        signal(monitor, monitor, 0);
      }
    } catch (Throwable fault) {
      Switches.failed(fault);
    }
  }

  @DontInline
  public static @Nullable ThreadLog signal(Object condition, Object lock, long unused) {
    ThreadLog log = Orders.recorded() ? LockProbes.outsideLocks() : null;
    if (log == null) {
      return null;
    }
    Held held = log.tracing ? log.held.oldest(lock, condition == lock) : null;
    int site = held != null && held.traced ? held.site : 0;
    // Even unheard, one signal of a site shows that its sections cannot do without the lock.
    if (Waiters.mayHear(condition) || (site != 0 && site != log.signallingSite)) {
      log.signallingSite = site;
      Orders.signal(log, Tokens.of(condition), site != 0 ? Reasons.CONDITION : Reasons.OTHER);
    }
    return null;
  }

  @DontInline
  public static @Nullable ThreadLog await(Object condition, Object lock, long timeout) {
    ThreadLog log = LockProbes.outsideLocks();
    if (log != null) {
      begin(log, lock, false, condition, timeout, LockCallers.takeSite(log));
      log.inLock = true;
    }
    return log;
  }

  @DontInline
  public static void afterAwait(ThreadLog log, Object self, boolean ok, @Nullable Object result) {
    log.inLock = false;
    end(log, ok || log.waitTimeout <= 0);
  }

  static void forgetMain() {
    mainsMonitor = null;
    main = null;
  }

  private static void begin(
      ThreadLog log, Object lock, boolean monitor, Object condition, long timeout, int site) {
    log.settle();
    Held held = log.held.oldest(lock, monitor);
    log.resumesTraced = held != null && held.isProbed();
    if (held != null) {
      Sections.close(log, held);
    }
    log.suspended = held == null ? UNSEEN : held;
    log.waitToken = Tokens.of(condition);
    log.waiterSlots = Waiters.add(condition);
    log.waitTimeout = timeout;
    log.waitSite = site;
    Orders.block(log, Reasons.CONDITION);
    if (timeout > 0) {
      log.blockedSince = System.nanoTime();
    }
  }

  static void end(ThreadLog log, boolean signalled) {
    Held held = log.suspended;
    log.suspended = null;
    if (log == main) {
      forgetMain();
    }
    Waiters.remove(log.waiterSlots);
    log.unsettled = false;
    long now = System.nanoTime();
    // Past its timeout, a wait is for the lock.
    long due = log.blockedSince + log.waitTimeout;
    long woke = signalled || due - now > 0 ? now : due;
    Orders.unblock(log, woke, signalled ? log.waitToken : 0, log.waitSite * 31L + log.waitToken);
    Object lock = held == null ? null : held.lock;
    if (held == null || lock == null) {
      return;
    }
    int holder = held.method;
    boolean sameFrame = Sites.METHOD[held.site] == Sites.METHOD[log.waitSite];
    held.site = log.waitSite;
    Sections.open(log, held, lock, Switches.window);
    held.requested = woke;
    held.timeout = signalled ? 0 : log.waitTimeout;
    held.flags |= Records.AFTER_WAIT;
    // Waiting in a callee, the frames up to the lock's are known to have probes only if they had.
    held.canTrace = sameFrame;
    Sections.acquired(log, held);
    if (log.resumesTraced) {
      TracedSections.begin(log, held, holder);
    }
  }
}
