package dev.perfplay.trace;

/** What a blocked thread was waiting for, other than a lock. */
public enum WaitReason {
  OTHER,
  SLEEP,
  IO,
  CONDITION,
  /** A pool's thread waited for a task, which is no contention. */
  NO_WORK,
  /** An item from an empty queue. */
  QUEUE_EMPTY,
  /** Room in a full queue. */
  QUEUE_FULL,
  SEMAPHORE,
  LATCH,
  BARRIER,
  FUTURE,
  /** The recorder paused the thread, for a solo window or to catch up. */
  RECORDER,
  /** A futex that the program uses directly, perhaps as a lock of its own. */
  FUTEX
}
