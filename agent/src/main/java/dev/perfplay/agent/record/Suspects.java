package dev.perfplay.agent.record;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells whether any lock deserves frequent windows. */
final class Suspects {
  /** A lock that takes less of the active threads' time has little gain to estimate. */
  private static final double TELLING_SHARE = 0.1;

  private Suspects() {}

  /** A lock is suspect if it wastes much, or enough for probes and has had no access window. */
  static boolean among(List<SiteState> sites, AccessPrice price, int activeThreads) {
    Map<SiteState, Double> shares = new HashMap<>();
    Set<SiteState> watched = new HashSet<>();
    for (SiteState site : sites) {
      if (!site.loadsClasses) {
        shares.merge(site.root(), site.waitingShare, Double::sum);
      }
      if (site.accessWindows > 0 || site.needsProbes) {
        watched.add(site.root());
      }
    }
    // One thread that always waits is much, however many others there are.
    double much = Math.min(1, TELLING_SHARE * Math.max(2, activeThreads));
    double worthALook = Math.min(much, price.shareToBegin());
    return shares.entrySet().stream()
        .anyMatch(lock -> lock.getValue() >= (watched.contains(lock.getKey()) ? much : worthALook));
  }
}
