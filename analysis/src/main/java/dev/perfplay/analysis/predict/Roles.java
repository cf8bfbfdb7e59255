package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.List;

/** Which lock role each site plays. Sites without one share the role after the last. */
final class Roles {
  private final Int2IntOpenHashMap bySite = new Int2IntOpenHashMap();
  private final Origins origins;

  Roles(List<int[]> roles, Origins origins) {
    this.origins = origins;
    bySite.defaultReturnValue(roles.size());
    for (int role = 0; role < roles.size(); role++) {
      for (int site : roles.get(role)) {
        bySite.put(site, role);
      }
    }
  }

  boolean has(int site) {
    return bySite.containsKey(site);
  }

  int of(int site) {
    return bySite.get(site);
  }

  int origin(int site) {
    return origins.of(site);
  }
}
