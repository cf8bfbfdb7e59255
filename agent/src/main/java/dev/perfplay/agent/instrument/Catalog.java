package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.LockCallers;
import dev.perfplay.agent.probe.Sites;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the numbers in probes stand for. It outlives a recording, because a frame that began with
 * probes keeps them.
 */
public final class Catalog {
  /** The class whose instructions a unit holds. */
  public record Unit(String className, String file, boolean platform) {}

  private static final int FIRST_STACKS = 4;

  private final List<LockSite> sites = new ArrayList<>();
  private final Map<String, Integer> siteIds = new HashMap<>();
  private final List<Unit> units = new ArrayList<>();
  private final Map<Integer, Integer> mostLocals = new HashMap<>();
  private byte newSiteState = Sites.MUTED;
  private int newSiteQuota;

  public Catalog() {
    LockSite unseen =
        new LockSite(
            "java.util.concurrent.locks.Lock",
            "lock",
            "Lock.java",
            0,
            0,
            true,
            -1,
            List.of(),
            new LockSite.Span("()V", -1, -1, List.of()));
    while (sites.size() <= LockCallers.UNSEEN) {
      sites.add(unseen);
    }
    // Code 0 stands for no code.
    units.add(new Unit("", "", true));
  }

  /** Sets every site, now and as they come, to one state. */
  public synchronized void resetSites(byte state, int quota) {
    newSiteState = state;
    newSiteQuota = quota;
    for (int site = 1; site < sites.size(); site++) {
      arm(site);
    }
  }

  public synchronized int siteCount() {
    return sites.size();
  }

  public synchronized LockSite site(int id) {
    return sites.get(id);
  }

  public synchronized Unit unitOf(Code code) {
    return units.get(code.id >>> Units.INDEX_BITS);
  }

  /** Numbers a site. The same key keeps its number when the class is transformed again. */
  synchronized int addSite(String key, LockSite site, int method) {
    Integer known = siteIds.get(key);
    if (known != null) {
      sites.set(known, site);
      return known;
    }
    if (sites.size() == Sites.CAPACITY) {
      return LockCallers.UNSEEN;
    }
    int id = sites.size();
    sites.add(site);
    siteIds.put(key, id);
    Sites.METHOD[id] = method;
    arm(id);
    return id;
  }

  /** The size of the frame of the site's method, as the recorder last left it. */
  synchronized int mostLocals(int site) {
    return mostLocals.getOrDefault(site, 0);
  }

  synchronized void setMostLocals(int site, int locals) {
    mostLocals.put(site, locals);
  }

  synchronized int addUnit(Unit unit) {
    units.add(unit);
    return units.size() - 1;
  }

  synchronized void setCodes(int unit, List<Code> codes) {
    Units.put(unit, codes.toArray(new Code[0]));
  }

  private void arm(int site) {
    Sites.QUOTA[site] = newSiteQuota;
    Sites.STACK_QUOTA[site] = newSiteState == Sites.SHARED ? FIRST_STACKS : 0;
    Sites.COUNTER[site] = 0;
    Sites.PATIENT[site] = Sites.COUNT_ONLY[site] = false;
    Sites.STATE[site] = newSiteState;
  }
}
