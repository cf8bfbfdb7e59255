package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.ForceInline;

/**
 * The threads for which explicit locks' hooks have nothing to do in this rest: no site has spoken
 * for them, and they hold no such lock that has an entry. Only a thread marks itself.
 */
final class QuietThreads {
  private static final int SLOTS = 1024;
  private static final int WORDS_PER_CACHE_LINE = 8;

  /** A mark is a thread's id plus its rest's key, so that the end of a rest voids them all. */
  private static final long[] MARKS = new long[SLOTS * WORDS_PER_CACHE_LINE];

  private QuietThreads() {}

  @ForceInline
  static boolean includeCaller() {
    long id = ThreadLogs.id(Thread.currentThread());
    return MARKS[slot(id)] == id + Switches.restKey;
  }

  static void add(ThreadLog log) {
    long key = Switches.restKey;
    if (key != Switches.NO_REST) {
      long id = ThreadLogs.id(log.thread);
      MARKS[slot(id)] = id + key;
      log.quiet = true;
    }
  }

  static void remove(ThreadLog log) {
    if (log.quiet) {
      log.quiet = false;
      MARKS[slot(ThreadLogs.id(log.thread))] = 0;
    }
  }

  @ForceInline
  private static int slot(long id) {
    return ((int) id & (SLOTS - 1)) * WORDS_PER_CACHE_LINE;
  }
}
