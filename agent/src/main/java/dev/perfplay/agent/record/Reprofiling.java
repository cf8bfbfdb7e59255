package dev.perfplay.agent.record;

import java.io.IOException;

/**
 * Mends what taking access probes out does to compiled code. A redefined method has lost its
 * profile, while its callers are still hot. So the JIT compiles them at once, inlines the method
 * with none of its calls bound or branches pruned, and never looks again. That first code is
 * therefore discarded as soon as the methods have new profiles.
 */
final class Reprofiling {
  private static final long MILLI = 1_000_000;
  private static final long TICK = 4 * MILLI;

  // The time for the profiling compiler to get through the classes.
  private static final long SHORTEST = 20 * MILLI;
  private static final long FOR_EACH_CLASS = MILLI / 2;

  /** HotSpot trusts a profile after about 1,300 calls, and not every section makes each call. */
  private static final int SECTIONS = 2500;

  /** The later the code is discarded, the more of the JIT's work is lost. */
  private static final long LONGEST = 250 * MILLI;

  private Reprofiling() {}

  /** Runs in the window that follows an access window. */
  static void run(Session session) throws IOException {
    int classes = session.instrumenter.unprofiledClasses();
    if (classes == 0) {
      return;
    }
    long earliest = System.nanoTime() + SHORTEST + classes * FOR_EACH_CLASS;
    long enough = sections(session) + SECTIONS;
    session.pass(
        LONGEST, TICK, () -> System.nanoTime() - earliest < 0 || sections(session) < enough);
    if (session.goesOn()) {
      session.instrumenter.recompile();
    }
  }

  private static long sections(Session session) {
    return session.roster.members.stream().mapToLong(member -> member.log.sections).sum();
  }
}
