package dev.perfplay.agent.probe;

import java.util.concurrent.Phaser;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Hooks in latches, barriers, phasers, semaphores, futures and fork-join pools. */
public final class SynchronizerProbes {
  /** A phaser spins before it parks, so a call that took longer was waiting all the same. */
  private static final long SPUN = 5_000;

  private SynchronizerProbes() {}

  @DontInline
  public static @Nullable ThreadLog countDown(Object latch, @Nullable Object related, long unused) {
    arrive(LockProbes.outsideLocks(), Arrivals.group(latch, 0));
    return null;
  }

  @DontInline
  public static @Nullable ThreadLog awaitLatch(
      Object latch, @Nullable Object related, long unused) {
    return enter(Reasons.LATCH, Arrivals.group(latch, 0));
  }

  public static @Nullable ThreadLog awaitBarrier(Object barrier, Object generation, long unused) {
    long group = Arrivals.group(barrier, System.identityHashCode(generation));
    arrive(LockProbes.outsideLocks(), group);
    return enter(Reasons.BARRIER, group);
  }

  public static @Nullable ThreadLog arrivePhaser(
      Object phaser, @Nullable Object related, long unused) {
    arrive(LockProbes.outsideLocks(), currentPhase(phaser));
    return null;
  }

  public static @Nullable ThreadLog arriveAndAwait(
      Object phaser, @Nullable Object related, long unused) {
    long group = currentPhase(phaser);
    arrive(LockProbes.outsideLocks(), group);
    return enter(Reasons.BARRIER, group);
  }

  public static @Nullable ThreadLog awaitPhase(
      Object phaser, @Nullable Object related, long phase) {
    return enter(Reasons.BARRIER, Arrivals.group(((Phaser) phaser).getRoot(), (int) phase));
  }

  private static long currentPhase(Object phaser) {
    return Arrivals.group(((Phaser) phaser).getRoot(), ((Phaser) phaser).getPhase());
  }

  @DontInline
  public static void afterArrivals(
      ThreadLog log, Object self, boolean ok, @Nullable Object result) {
    long group = log.waitToken;
    int reason = log.blockedReason;
    log.parked |=
        self instanceof Phaser && Orders.recorded() && System.nanoTime() - log.blockedSince > SPUN;
    int arrivals = ok ? Arrivals.count(group) : 0;
    leave(
        log, arrivals == 0 ? 0 : Tokens.ofArrival(group, arrivals - 1), Tokens.of(self.getClass()));
    for (int i = 1; i < arrivals && i < Arrivals.FOLLOWED && Orders.recorded(); i++) {
      Orders.follow(log, log.lastTime, Tokens.ofArrival(group, arrivals - 1 - i), reason);
    }
  }

  @DontInline
  public static @Nullable ThreadLog release(Object self, @Nullable Object related, long unused) {
    signal(Tokens.of(self));
    return null;
  }

  @DontInline
  public static @Nullable ThreadLog acquire(
      Object semaphore, @Nullable Object related, long unused) {
    return enter(Reasons.SEMAPHORE, Tokens.of(semaphore));
  }

  public static @Nullable ThreadLog awaitWork(Object pool, @Nullable Object related, long unused) {
    ThreadLog log = enter(Reasons.NO_WORK, Tokens.of(pool));
    if (log != null) {
      // Newer JDKs park here without the hooks in LockSupport.
      log.parked = true;
    }
    return log;
  }

  @DontInline
  public static void afterAcquire(ThreadLog log, Object self, boolean ok, @Nullable Object result) {
    leave(log, ok ? log.waitToken : 0, log.waitToken);
  }

  public static void afterWork(ThreadLog log, Object pool, boolean ok, @Nullable Object result) {
    afterAcquire(log, pool, true, result);
  }

  @DontInline
  public static @Nullable ThreadLog complete(Object future, @Nullable Object related, long unused) {
    if (Orders.recorded()) {
      signal(Tokens.ofFuture(future));
    }
    return null;
  }

  @DontInline
  public static @Nullable ThreadLog awaitFuture(
      Object future, @Nullable Object related, long unused) {
    ThreadLog log = BlockingProbes.withPurpose(Reasons.FUTURE, future.getClass());
    if (log != null) {
      log.settle();
    }
    return log;
  }

  /** A future may run other tasks while it waits, so its parking is recorded as it happens. */
  @DontInline
  public static void afterFuture(
      ThreadLog log, Object future, boolean ok, @Nullable Object result) {
    BlockingProbes.afterPurpose(log, future, ok, result);
    if (ok && Orders.recorded()) {
      Orders.follow(log, System.nanoTime(), Tokens.ofFuture(future), Reasons.FUTURE);
    }
  }

  private static void arrive(@Nullable ThreadLog log, long group) {
    if (log != null && Orders.recorded()) {
      Orders.signal(log, Tokens.ofArrival(group, Arrivals.arrive(group)));
    }
  }

  private static void signal(long token) {
    ThreadLog log = LockProbes.outsideLocks();
    if (log != null && Orders.recorded()) {
      Orders.signal(log, token);
    }
  }

  static @Nullable ThreadLog enter(int reason, long token) {
    ThreadLog log = LockProbes.outsideLocks();
    if (log != null) {
      log.settle();
      log.blockedReason = reason;
      log.blockedSince = Orders.recorded() ? System.nanoTime() : Switches.coarseNow;
      log.waitToken = token;
      log.parked = false;
      log.inOrderCall = true;
    }
    return log;
  }

  private static void leave(ThreadLog log, long token, long place) {
    log.inOrderCall = false;
    if (!log.parked && !Orders.recorded()) {
      log.blockedSince = 0;
      return;
    }
    long now = System.nanoTime();
    if (log.parked) {
      Orders.unblock(log, now, token, place);
      return;
    }
    log.blockedSince = 0;
    if (token != 0) {
      Orders.follow(log, now, token, log.blockedReason);
    }
  }
}
