package dev.perfplay.analysis.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the lock roles that are taken inside another, by a majority vote for each site. */
final class Nesting {
  static final int OUTERMOST = -1;

  private int[] outerSites = new int[0];
  private long[] leads = new long[0];

  void add(int site, int outerSite) {
    if (site >= leads.length) {
      leads = Arrays.copyOf(leads, 2 * site + 16);
      outerSites = Arrays.copyOf(outerSites, leads.length);
    }
    if (leads[site] == 0) {
      outerSites[site] = outerSite;
    }
    leads[site] += outerSites[site] == outerSite ? 1 : -1;
  }

  /** For each role that has any, the roles whose sections mostly lie inside its own. */
  Map<Integer, List<Integer>> innerRoles(Roles roles) {
    Map<Integer, Integer> busiestSites = new HashMap<>();
    for (int site = 0; site < leads.length; site++) {
      if (leads[site] > 0 && roles.has(site)) {
        busiestSites.merge(roles.of(site), site, (a, b) -> leads[a] >= leads[b] ? a : b);
      }
    }
    Map<Integer, List<Integer>> inner = new HashMap<>();
    busiestSites.forEach(
        (role, site) -> {
          if (roles.has(outerSites[site])) {
            inner
                .computeIfAbsent(roles.of(outerSites[site]), unused -> new ArrayList<>())
                .add(role);
          }
        });
    return inner;
  }
}
