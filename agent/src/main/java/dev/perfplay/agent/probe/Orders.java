package dev.perfplay.agent.probe;

/** Writes the records of blocking, and of order between threads. */
public final class Orders {
  /** Places whose stack the recorder has, each at its key modulo the length. It clears them. */
  public static final long[] SAMPLED_PLACES = new long[256];

  /** How many more stacks of blocked threads the recorder will take for now. */
  public static int stackQuota;

  /** A thinned window keeps the waits that are this long. */
  private static final long LONG_WAIT = 50_000_000;

  private static final long WORTH_A_STACK = 20_000;

  private Orders() {}

  static boolean recorded() {
    return Switches.window > Switches.THINNED && !Backlog.isFull();
  }

  static void signal(ThreadLog log, long token) {
    signal(log, token, Reasons.OTHER);
  }

  static void signal(ThreadLog log, long token, int reason) {
    log.settle();
    log.timed(
        Records.header(Records.SIGNAL, 0, reason),
        System.nanoTime(),
        token,
        0,
        log.sections,
        0,
        null);
  }

  /** An idle worker that its pool shuts down did not sleep that long by its own choice. */
  static void interrupt(ThreadLog log, ThreadLog target) {
    long since = target.blockedSince;
    // Most blocking I/O goes on regardless.
    boolean wakes = since != 0 && target.blockedReason != Reasons.IO;
    if (wakes && (recorded() || isKept(target, System.nanoTime() - since))) {
      wake(log, target, since);
    }
  }

  /** Where signals go unrecorded, a wait that is kept still needs the one that ends it. */
  static void wakeIfKept(ThreadLog log, ThreadLog target) {
    long since = target.blockedSince;
    int reason = target.blockedReason;
    if (since != 0
        && since != target.wokenSince
        && reason != Reasons.IO
        && reason != Reasons.SLEEP
        && isKept(target, Switches.coarseNow - since)) {
      wake(log, target, since);
    }
  }

  private static void wake(ThreadLog log, ThreadLog target, long since) {
    signal(log, Tokens.ofThread(target));
    target.wokenSince = since;
  }

  /** The wait that follows a long timeout may be the last of a polling loop. */
  private static boolean isKept(ThreadLog waiter, long waited) {
    return waited >= LONG_WAIT || waiter.timedOut;
  }

  /** Follows a signal without having blocked. */
  static void follow(ThreadLog log, long time, long token, int reason) {
    log.timed(Records.header(Records.AWAIT, 0, reason), time, token, 0, log.sections, 0, null);
  }

  static void block(ThreadLog log, int reason) {
    log.blockedReason = log.purpose != Reasons.OTHER && reason != Reasons.IO ? log.purpose : reason;
    log.held.needEntries();
    int window = Switches.window;
    log.blockedSince = window == Switches.THINNED ? Switches.coarseNow : System.nanoTime();
    if (window == Switches.SOLO) {
      Solo.blocking(log);
    }
  }

  /**
   * Ends the blocking that {@link #block} began.
   *
   * @param waker the token of what woke the thread, or 0
   * @param place tells apart the places in the program at which threads block
   */
  static void unblock(ThreadLog log, long now, long waker, long place) {
    long since = log.blockedSince;
    log.blockedSince = 0;
    // While a tick is late, every wait that began by the coarse clock would seem long.
    long lasted = since == Switches.coarseNow ? 0 : now - since;
    if (since == 0 || (!recorded() && !isKept(log, lasted))) {
      return;
    }
    long token = log.wokenSince == since ? Tokens.ofThread(log) : waker;
    long waited = now - (since - log.lastTime < 0 ? log.lastTime : since);
    log.timedOut = token == 0 && lasted >= LONG_WAIT && log.blockedReason != Reasons.IO;
    long key = (place * 16 + log.blockedReason) * 0x9E3779B97F4A7C15L | 1;
    int slot = (int) (key >>> 56);
    StackSample stack = null;
    if (waited > WORTH_A_STACK && SAMPLED_PLACES[slot] != key && stackQuota > 0) {
      stackQuota--;
      SAMPLED_PLACES[slot] = key;
      stack = StackSample.take(log, null);
    }
    int flags = log.held.anyCounted() ? Records.HOLDING : 0;
    long header =
        Records.header(token == 0 ? Records.IDLE : Records.AWAIT, flags, log.blockedReason);
    log.timed(header, now, token, waited < 0 ? 0 : waited, log.sections, key, stack);
  }
}
