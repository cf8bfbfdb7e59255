package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.Catalog;
import dev.perfplay.agent.instrument.LockSite;
import dev.perfplay.agent.probe.RetiredSites;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Retires the hot synchronized methods of objects that live for a moment in one thread, such as a
 * {@code StringBuffer}'s. Even a muted probe keeps them from being inlined. A retired site gives no
 * samples, so it returns on any other sign that threads share an instance of its class.
 */
final class Retirement {
  /** Enough for a lasting lock to show its age, and few enough to end before the JIT is done. */
  private static final int YOUNG_BATCHES = 5;

  private final Catalog catalog;
  private final List<SiteState> retired = new ArrayList<>();

  /** By name, so as to keep no class loaded: each class of lock with its superclasses. */
  private final Map<String, Set<String>> lineages = new HashMap<>();

  private final Set<String> sharedClasses = new HashSet<>();
  private boolean allowed;

  Retirement(Catalog catalog, boolean allowed) {
    this.catalog = catalog;
    this.allowed = allowed;
  }

  boolean isAllowed() {
    return allowed;
  }

  int count() {
    return retired.size();
  }

  /** Notes a sample of a site that is not shared. */
  void sampled(SiteState site, Class<?> lockClass, boolean youngLock) {
    site.sampledInBatch = true;
    site.lastingInBatch =
        site.lastingInBatch
            || !youngLock
            || !lineage(lockClass).contains(catalog.site(site.id).className());
  }

  /** Judges a site that has run out of samples, and says whether it should get more at once. */
  boolean endBatch(SiteState site) {
    if (!site.sampledInBatch || site.retired) {
      return false;
    }
    site.youngBatches = site.lastingInBatch || !mayRetire(site) ? 0 : site.youngBatches + 1;
    site.sampledInBatch = site.lastingInBatch = false;
    if (site.youngBatches == YOUNG_BATCHES) {
      retired.add(site);
      set(site, true);
    }
    return site.youngBatches > 0 && !site.retired;
  }

  void shared(Class<?> lockClass) {
    if (!isShared(lockClass.getName())) {
      sharedClasses.addAll(lineage(lockClass));
    }
  }

  boolean isShared(String className) {
    return sharedClasses.contains(className);
  }

  /** For when a wait at a retired site could go unnoticed. */
  void forbid() {
    allowed = false;
  }

  /** Brings back the sites that no longer qualify, and says whether there were any. */
  boolean recall() {
    for (SiteState site : retired) {
      if (!mayRetire(site)) {
        set(site, false);
      }
    }
    return retired.removeIf(site -> !site.retired);
  }

  /** Only of a synchronized method is it certain which class its locks have. */
  private boolean mayRetire(SiteState state) {
    LockSite site = catalog.site(state.id);
    return allowed && site.span().start() < 0 && !isShared(site.className());
  }

  private static void set(SiteState site, boolean retired) {
    site.retired = retired;
    site.strikes = 0;
    RetiredSites.set(site.id, retired);
  }

  private Set<String> lineage(Class<?> lockClass) {
    Set<String> names = lineages.get(lockClass.getName());
    if (names == null) {
      names = new HashSet<>();
      for (Class<?> type = lockClass; type != null; type = type.getSuperclass()) {
        names.add(type.getName());
      }
      lineages.put(lockClass.getName(), names);
    }
    return names;
  }
}
