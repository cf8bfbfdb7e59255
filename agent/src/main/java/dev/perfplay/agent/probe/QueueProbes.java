package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Hooks in the blocking queues: taking an item follows the giving of that item. */
public final class QueueProbes {
  private QueueProbes() {}

  @DontInline
  public static @Nullable ThreadLog give(Object queue, @Nullable Object item, long unused) {
    ThreadLog log = enter(queue, Reasons.QUEUE_FULL);
    if (log != null && log.queueCalls == 1) {
      log.givesTo |= 1L << Tokens.of(queue);
      if (item != null && Orders.recorded()) {
        Orders.signal(log, Tokens.ofItem(queue, item));
      }
    }
    return log;
  }

  @DontInline
  public static @Nullable ThreadLog take(Object queue, @Nullable Object related, long unused) {
    ThreadLog log = LockProbes.outsideLocks();
    // One that gives back what it takes is borrowing from a pool. Any other is waiting for work.
    boolean borrows = log != null && (log.givesTo & 1L << Tokens.of(queue)) != 0;
    return enter(queue, borrows ? Reasons.QUEUE_EMPTY : Reasons.NO_WORK);
  }

  private static @Nullable ThreadLog enter(Object queue, int reason) {
    ThreadLog log = LockProbes.outsideLocks();
    if (log != null && log.queueCalls++ == 0) {
      log.queueSetPurpose = BlockingProbes.withPurpose(reason, queue) != null;
    }
    return log;
  }

  @DontInline
  public static void afterGive(ThreadLog log, Object queue, boolean ok, @Nullable Object result) {
    if (--log.queueCalls == 0 && log.queueSetPurpose) {
      BlockingProbes.afterPurpose(log, queue, ok, result);
    }
  }

  @DontInline
  public static void afterTake(ThreadLog log, Object queue, boolean ok, @Nullable Object item) {
    int reason = log.purpose;
    afterGive(log, queue, ok, item);
    if (item != null && log.queueCalls == 0 && Orders.recorded()) {
      Orders.follow(log, System.nanoTime(), Tokens.ofItem(queue, item), reason);
    }
  }
}
