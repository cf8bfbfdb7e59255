package dev.perfplay.agent.record;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides when accesses are worth recording. Each window makes the JIT compile much of the program
 * again, so there is one when a lock first shows real waiting, and each later one needs more.
 */
final class AccessWindows {
  private static final long MILLI = 1_000_000;

  /** The share of one thread's time that a lock must waste to earn the first window. */
  private static final double FIRST_THRESHOLD = 0.003;

  private static final double HIGHEST_THRESHOLD = 0.1;

  /**
   * Waiting must have gone on this long, which also leaves some windows from before the recovery.
   */
  private static final long SHORTEST_CONTENTION = 60 * MILLI;

  private static final long FIRST_GAP = 100 * MILLI;
  private static final long FIRST_REPEAT = 120_000 * MILLI;
  private static final int MOST_TRIES = 2;
  private static final int MOST_LOCKS = 6;

  private final Session session;
  private int count;
  private long lastEnd;

  AccessWindows(Session session) {
    this.session = session;
  }

  boolean runIfNeeded() throws IOException {
    long now = System.nanoTime();
    if (count > 0 && now - lastEnd < FIRST_GAP << Math.min(2 * (count - 1), 10)) {
      return false;
    }
    Map<SiteState, Double> shares = new HashMap<>();
    for (SiteState site : session.sharing.shared) {
      if (!site.loadsClasses && site.waitingShare > 0) {
        shares.merge(site.root(), site.waitingShare, Double::sum);
      }
    }
    // A later look can catch a writer that the first one missed.
    boolean repeat =
        count > 0 && now - lastEnd > Math.max(FIRST_REPEAT, 4 * (lastEnd - session.output.origin));
    // The more threads there are, the less one thread's waiting matters.
    double pairs = Math.max(1, session.windows.mostActiveThreads / 2.0);
    double threshold = Math.min(HIGHEST_THRESHOLD, FIRST_THRESHOLD * pairs * Math.pow(3, count));
    double[] ranked = shares.values().stream().mapToDouble(share -> share).sorted().toArray();
    double least =
        Math.max(
            threshold / 10, ranked.length > MOST_LOCKS ? ranked[ranked.length - MOST_LOCKS] : 0);
    boolean needed = false;
    List<SiteState> chosen = new ArrayList<>();
    for (SiteState site : session.sharing.shared) {
      double share = shares.getOrDefault(site.root(), 0.0);
      boolean unseen = repeat || (!site.everSettled && site.accessWindows < MOST_TRIES);
      boolean lasting = site.waits > 1 && site.lastWaitAt - site.firstWaitAt > SHORTEST_CONTENTION;
      needed |=
          site.isShared()
              && share >= least
              && unseen
              && lasting
              && share >= threshold
              && site.waitingShare >= share / 10;
      if (site.isShared() && share >= least) {
        chosen.add(site);
      }
    }
    if (!needed) {
      return false;
    }
    new AccessWindow(session, chosen).run();
    count++;
    lastEnd = System.nanoTime();
    return true;
  }
}
