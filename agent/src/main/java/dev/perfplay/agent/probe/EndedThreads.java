package dev.perfplay.agent.probe;

/** The numbers of recently ended threads, whose logs may be gone by the time they are joined. */
public final class EndedThreads {
  private static final int SLOTS = 1 << 14;
  private static final long[] NUMBERS = new long[SLOTS];

  private EndedThreads() {}

  static void remember(ThreadLog log) {
    long id = ThreadLogs.id(log.thread);
    NUMBERS[(int) id & (SLOTS - 1)] = id << 32 | log.number;
  }

  /** The thread's number, or 0. */
  static int number(Thread thread) {
    long id = ThreadLogs.id(thread);
    long entry = NUMBERS[(int) id & (SLOTS - 1)];
    return (int) (entry >>> 32) == (int) id ? (int) entry : 0;
  }

  static void clear() {
    for (int i = 0; i < SLOTS; i++) {
      NUMBERS[i] = 0;
    }
  }
}
