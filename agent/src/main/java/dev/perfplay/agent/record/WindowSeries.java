package dev.perfplay.agent.record;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides when the access windows of one sort are worth their cost. There is one when a lock first
 * shows real waiting, and each later one needs more.
 */
final class WindowSeries {
  private static final long MILLI = 1_000_000;

  /** Waiting must have gone on this long, which also leaves some windows from before this one. */
  private static final long SHORTEST_CONTENTION = 60 * MILLI;

  private static final long FIRST_GAP = 100 * MILLI;
  private static final int MOST_TRIES = 2;
  private static final int MOST_LOCKS = 6;

  private final Session session;
  private final long firstRepeat;
  private int count;
  private long lastEnd;

  /** Takes how long after a window the next may look at the same locks again, at the soonest. */
  WindowSeries(Session session, long firstRepeat) {
    this.session = session;
    this.firstRepeat = firstRepeat;
  }

  AccessPrice price(boolean eager) {
    return new AccessPrice(
        session.instrumenter.ownClasses(), session.windows.mostActiveThreads, count, eager);
  }

  void ended() {
    count++;
    lastEnd = System.nanoTime();
  }

  /** The sites that a window is to watch now. With none, there is to be no window. */
  List<SiteState> choose(List<SiteState> sites, AccessPrice price) {
    long now = System.nanoTime();
    if (count > 0
        && now - lastEnd < price.factor() * (FIRST_GAP << Math.min(2 * (count - 1), 10))) {
      return List.of();
    }
    Map<SiteState, Double> shares = sharesByLock(sites, price);
    double[] ranked = shares.values().stream().mapToDouble(share -> share).sorted().toArray();
    double least =
        Math.max(
            price.shareToJoin(),
            ranked.length > MOST_LOCKS ? ranked[ranked.length - MOST_LOCKS] : 0);
    // A later look can catch a writer that the first one missed.
    boolean repeat =
        count > 0
            && now - lastEnd
                > Math.max(price.factor() * firstRepeat, 4.0 * (lastEnd - session.output.origin));
    boolean needed = false;
    List<SiteState> chosen = new ArrayList<>();
    for (SiteState site : sites) {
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
    return !needed ? List.of() : repeat ? chosen : stillInDoubt(chosen, price);
  }

  /** The roots of those among the sites' locks that waste enough for a window at this price. */
  static Set<SiteState> worthAWindow(List<SiteState> sites, AccessPrice price) {
    Map<SiteState, Double> shares = sharesByLock(sites, price);
    shares.values().removeIf(share -> share < price.shareToBegin());
    return shares.keySet();
  }

  private static Map<SiteState, Double> sharesByLock(List<SiteState> sites, AccessPrice price) {
    Map<SiteState, Double> shares = new HashMap<>();
    for (SiteState site : sites) {
      if (!site.loadsClasses && shareOf(site, price) > 0) {
        shares.merge(site.root(), shareOf(site, price), Double::sum);
      }
    }
    return shares;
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
    return price.isHigh()
        ? Math.max(site.steadyShare, site.heavyWaiting.provenShare())
        : site.waitingShare;
  }
}
