package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Held;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.ReadLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.WriteLock;
import java.util.concurrent.locks.StampedLock;

/**
 * Watches for the release that ends the section. Any other lock is taken to be free, and a signal
 * is left to the real section, whose hooks record it.
 */
final class LockCalls {
  boolean released;

  private final Held held;
  private final Heap heap;
  private final Linker linker;
  private int holds = 1;

  LockCalls(Held held, Heap heap, Linker linker) {
    this.held = held;
    this.heap = heap;
    this.linker = linker;
  }

  /** The other methods of locks only ask, and are interpreted. */
  static boolean handles(Class<?> owner, String name) {
    if (owner == StampedLock.class) {
      return name.contains("nlock") || name.contains("Convert") || isStampedAcquire(name);
    }
    if (owner == ReentrantLock.class || owner == ReadLock.class || owner == WriteLock.class) {
      return name.startsWith("lock") || name.equals("tryLock") || name.equals("unlock");
    }
    return owner == Object.class
        || owner == LockSupport.class
        || name.startsWith("await")
        || name.startsWith("signal");
  }

  private static boolean isStampedAcquire(String name) {
    return (name.endsWith("Lock") && !name.startsWith("as")) || name.endsWith("Interruptibly");
  }

  void monitor(Object monitor, int change) {
    if (held.kind == Held.MONITOR && monitor == held.lock) {
      count(change);
    }
  }

  /** The call's arguments lie just above the stack. */
  void call(Frame frame, Target target) {
    switch (target.name) {
      case "notify", "notifyAll", "signal", "signalAll", "unpark" -> {}
      case "lock", "lockInterruptibly", "tryLock" -> {
        count(isOwn(frame.objectAt(frame.top), target) ? 1 : 0);
        frame.push(target.result, 1, null);
      }
      case "unlock", "unlockRead", "unlockWrite", "unstampedUnlockRead", "unstampedUnlockWrite" ->
          count(isOwn(frame.objectAt(frame.top), target) ? -1 : 0);
      default -> throw Stop.atCall(target.declaring, target.name);
    }
  }

  private boolean isOwn(Object lock, Target target) {
    if (held.kind == Held.MONITOR || lock instanceof StampedLock) {
      return held.kind != Held.MONITOR && lock == held.lock;
    }
    return (lock instanceof ReadLock) == (held.kind == Held.SHARED)
        && heap.peekReference(lock, linker.field(target.declaring, "sync")) == held.lock;
  }

  private void count(int change) {
    holds += change;
    released = holds == 0;
  }
}
