package dev.perfplay.agent.record;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides when accesses are worth recording. Each window makes the JIT compile much of the program
 * again, so there is one when a lock first shows real waiting, and each later one needs more.
 */
final class AccessWindows {
  private static final long MILLI = 1_000_000;

  /**
   * Waiting must have gone on this long, which also leaves some windows from before the recovery.
   */
  private static final long SHORTEST_CONTENTION = 60 * MILLI;

  private static final long FIRST_GAP = 100 * MILLI;
  private static final long FIRST_REPEAT = 120_000 * MILLI;
  private static final int MOST_TRIES = 2;
  private static final int MOST_LOCKS = 6;

  private final Session session;
  private final boolean eager;
  private int count;
  private long lastEnd;

  /**
   * @param eager the user will pay a large program's price for what would do in a small one
   */
  AccessWindows(Session session, boolean eager) {
    this.session = session;
    this.eager = eager;
  }

  AccessPrice price() {
    return new AccessPrice(
        session.instrumenter.ownClasses(), session.windows.mostActiveThreads, count, eager);
  }

  boolean runIfNeeded() throws IOException {
    long now = System.nanoTime();
    AccessPrice price = price();
    if (count > 0
        && now - lastEnd < price.factor() * (FIRST_GAP << Math.min(2 * (count - 1), 10))) {
      return false;
    }
    Map<SiteState, Double> shares = new HashMap<>();
    for (SiteState site : session.sharing.shared) {
      if (!site.loadsClasses && shareOf(site, price) > 0) {
        shares.merge(site.root(), shareOf(site, price), Double::sum);
      }
    }
    double[] ranked = shares.values().stream().mapToDouble(share -> share).sorted().toArray();
    double least =
        Math.max(
            price.shareToJoin(),
            ranked.length > MOST_LOCKS ? ranked[ranked.length - MOST_LOCKS] : 0);
    // A later look can catch a writer that the first one missed.
    boolean repeat =
        count > 0
            && now - lastEnd
                > Math.max(price.factor() * FIRST_REPEAT, 4.0 * (lastEnd - session.output.origin));
    boolean needed = false;
    List<SiteState> chosen = new ArrayList<>();
    for (SiteState site : session.sharing.shared) {
      double share = shares.getOrDefault(site.root(), 0.0);
      if (site.isShared() && share >= least) {
        boolean unseen = repeat || isUnseen(site, price);
        boolean lasting =
            site.waits > 1
                && site.lastWaitAt - site.firstWaitAt > price.factor() * SHORTEST_CONTENTION;
        needed |=
            unseen
                && lasting
                && share >= price.shareToBegin()
                && shareOf(site, price) >= share / 10;
        chosen.add(site);
      }
    }
    if (!needed) {
      return false;
    }
    new AccessWindow(session, repeat ? chosen : stillInDoubt(chosen, price), price).run();
    count++;
    lastEnd = System.nanoTime();
    return true;
  }

  /**
   * Leaves out the locks that were seen whole, and to write. One that has only read so far is worth
   * another look, which may catch a writer.
   */
  static List<SiteState> stillInDoubt(List<SiteState> sites, AccessPrice price) {
    Set<SiteState> known = new HashSet<>();
    sites.stream().filter(site -> site.wrote).forEach(site -> known.add(site.root()));
    sites.stream().filter(site -> isUnseen(site, price)).forEach(site -> known.remove(site.root()));
    return sites.stream().filter(site -> !known.contains(site.root())).toList();
  }

  private static boolean isUnseen(SiteState site, AccessPrice price) {
    return !site.everSettled && site.accessWindows < (price.isHigh() ? 1 : MOST_TRIES);
  }

  private static double shareOf(SiteState site, AccessPrice price) {
    return price.isHigh() ? site.steadyShare : site.waitingShare;
  }
}
