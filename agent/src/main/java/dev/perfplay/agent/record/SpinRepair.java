package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Sites;
import dev.perfplay.agent.probe.SpinPractice;
import dev.perfplay.trace.WindowKind;
import java.util.List;

/** Runs a {@link SpinPractice} for each monitor that the recorder has tipped into parking. */
final class SpinRepair {
  /** Two contenders must get a core each, and a compiler may have one for a time slice. */
  private static final long LONGEST_NANOS = 4_000_000;

  private static final long LOOK_NANOS = 500_000;
  private static final int MOST_AT_ONCE = 4;

  private SpinRepair() {}

  /** It has a disturbed window of its own, after which the caller begins the next. */
  static boolean run(Session session, List<Integer> locks) {
    if (locks.isEmpty() || !session.goesOn()) {
      return false;
    }
    boolean disturbed = session.windows.disturbed;
    session.windows.disturbed = true;
    session.windows.begin(WindowKind.COUNT);
    session.windows.disturbed = disturbed;
    // The shortest way through a site skips the practice. The window's end opens it again.
    session.sharing.shared.forEach(site -> Sites.COUNT_ONLY[site.id] = false);
    for (int lock : locks.subList(0, Math.min(MOST_AT_ONCE, locks.size()))) {
      SpinPractice.begin(lock, System.nanoTime() + LONGEST_NANOS);
      while (SpinPractice.goesOn() && session.goesOn()) {
        session.sleep(LOOK_NANOS);
      }
      SpinPractice.end();
    }
    return true;
  }
}
