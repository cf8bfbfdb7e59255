package dev.perfplay.agent.probe;

import org.jspecify.annotations.Nullable;

/** Hooks for a thread's start, end and join, and for the program's marks. */
public final class ThreadProbes {
  private ThreadProbes() {}

  public static @Nullable ThreadLog start(Object child, @Nullable Object related, long unused) {
    ThreadLog log = ThreadLogs.active();
    Thread thread = (Thread) child;
    if (log == null || ThreadLogs.find(thread) != null || !isNew(log, thread)) {
      return null;
    }
    log.settle();
    long now = System.nanoTime();
    ThreadLog started = ThreadLogs.begin(thread, now);
    if (started != null && started.number != 0) {
      log.timed(Records.header(Records.FORK, 0, 0), now, started.number, 0, log.sections, 0, null);
    }
    return null;
  }

  private static boolean isNew(ThreadLog log, Thread thread) {
    log.busy = true;
    try {
      // Unlike getState, these cannot be overridden.
      return !thread.isAlive() && thread.getThreadGroup() != null;
    } finally {
      log.busy = false;
    }
  }

  public static @Nullable ThreadLog exit(Object thread, @Nullable Object related, long unused) {
    ThreadLog log = ThreadLogs.active();
    if (log != null) {
      log.settle();
      Solo.exiting(log);
      log.timed(Records.header(Records.END, 0, 0), System.nanoTime(), 0, 0, log.sections, 0, null);
      log.busy = true;
      log.cpuAtEnd = log.virtual ? -1 : Switches.cpuTime(log.thread);
      log.ended = true;
      EndedThreads.remember(log);
    }
    return null;
  }

  public static @Nullable ThreadLog run(Object thread, @Nullable Object related, long unused) {
    return ThreadLogs.active();
  }

  public static void afterRun(ThreadLog log, Object thread, boolean ok, @Nullable Object result) {
    exit(thread, null, 0);
  }

  public static @Nullable ThreadLog join(Object child, @Nullable Object related, long unused) {
    ThreadLog joined = ThreadLogs.find((Thread) child);
    int number = joined != null ? joined.number : EndedThreads.number((Thread) child);
    ThreadLog log = SynchronizerProbes.enter(Reasons.OTHER, number);
    if (log != null) {
      Solo.blocking(log);
    }
    return log;
  }

  public static void afterJoin(ThreadLog log, Object child, boolean ok, @Nullable Object result) {
    log.inOrderCall = false;
    long now = System.nanoTime();
    if (log.waitToken == 0 || ((Thread) child).isAlive()) {
      Orders.unblock(log, now, 0, 0);
      return;
    }
    long since = log.blockedSince - log.lastTime < 0 ? log.lastTime : log.blockedSince;
    log.blockedSince = 0;
    log.timed(
        Records.header(Records.JOIN, 0, 0), now, log.waitToken, now - since, log.sections, 0, null);
  }

  public static @Nullable ThreadLog mark(
      @Nullable Object name, @Nullable Object related, long unused) {
    ThreadLog log = ThreadLogs.active();
    if (log != null && name != null) {
      log.settle();
      log.timed(Records.header(Records.MARK, 0, 0), System.nanoTime(), 0, 0, 0, 0, name);
    }
    return null;
  }

  /** At the method at which recording is to start. Waits a moment for it, to miss nothing. */
  @SuppressWarnings(
      "ThreadPriorityCheck") // Sleeping or parking could eat an interrupt or a permit.
  public static void reachedStart() {
    if (!Switches.startReached) {
      Switches.startReached = true;
      long deadline = System.nanoTime() + 100_000_000;
      while (Switches.window == Switches.OFF && System.nanoTime() - deadline < 0) {
        Thread.yield();
      }
    }
  }
}
