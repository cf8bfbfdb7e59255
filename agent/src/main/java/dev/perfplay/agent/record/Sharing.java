package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.Catalog;
import dev.perfplay.agent.instrument.LockSite;
import dev.perfplay.agent.probe.Samples;
import dev.perfplay.agent.probe.Sites;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the sites whose locks threads share. Only those are counted and timed; every other site is
 * sampled, less and less often if it is hot, so that a private lock costs next to nothing.
 */
final class Sharing {
  static final int QUOTA = 64;

  private static final int QUOTA_AFTER_STRIKE = 24;
  private static final long FIRST_REFILL_NANOS = 10_000_000;
  private static final int MOST_STRIKES = 5;
  private static final long FORGIVING_NANOS = 100_000_000;

  /** Past one sample in this time, sites that have some quota left get no more. */
  private static final long NANOS_FOR_EACH_SAMPLE = 100_000;

  /** The timed nanoseconds over which a site's waiting is smoothed. */
  private static final double MEMORY_NANOS = 60_000_000;

  private static final double LONG_MEMORY_NANOS = 1_000_000_000;

  private static final int SECTIONS_TO_JUDGE = 2000;
  private static final int LOCK_SLOTS = 1 << 16;
  private static final int MANY_THREADS = -1;

  /** By counter. */
  final List<SiteState> shared = new ArrayList<>();

  final Retirement retirement;

  private final Catalog catalog;
  private final boolean complete;
  private final List<SiteState> sites = new ArrayList<>();

  // Recent locks, each at its id modulo the length, with their one thread, their latest site,
  // and the refill before which they were first seen.
  private final int[] locks = new int[LOCK_SLOTS];
  private final int[] threads = new int[LOCK_SLOTS];
  private final int[] lockSites = new int[LOCK_SLOTS];

  private final int[] firstSeen = new int[LOCK_SLOTS];

  private int refills;
  private int samples;
  private long forgivenAt;

  Sharing(Catalog catalog, boolean complete, boolean mayRetire) {
    this.retirement = new Retirement(catalog, mayRetire);
    this.catalog = catalog;
    this.complete = complete;
  }

  SiteState site(int id) {
    while (sites.size() <= id) {
      LockSite site = catalog.site(sites.size());
      boolean loads =
          site.platform()
              && (site.className().contains("Loader") || site.className().contains("URLClassPath"));
      sites.add(new SiteState(sites.size(), site.platform(), site.signature(), loads));
    }
    return sites.get(id);
  }

  /** Notes an acquire, and says whether its lock is known to be shared. */
  boolean acquired(SiteState site, int lock, int thread, boolean contended, long waited) {
    int slot = lock & (LOCK_SLOTS - 1);
    if (locks[slot] != lock) {
      locks[slot] = lock;
      threads[slot] = thread;
      lockSites[slot] = site.id;
      firstSeen[slot] = refills;
    }
    samples += site.isShared() ? 0 : 1;
    if (lockSites[slot] != site.id) {
      SiteState other = site(lockSites[slot]);
      if (threads[slot] != thread) {
        site.link(other);
        share(other);
      }
      lockSites[slot] = site.id;
    }
    boolean isPrivate = threads[slot] == thread && !contended;
    if (site.isShared() && site.waits == 0 && !complete) {
      weighPrivacy(site, isPrivate);
    }
    if (isPrivate) {
      return false;
    }
    threads[slot] = MANY_THREADS;
    site.demoted &= !contended;
    share(site);
    if (contended) {
      site.newWaiting += waited;
      site.waits++;
    }
    return true;
  }

  /** Notes a thread that was seen waiting for the lock, which may be in no sample. */
  void waitedFor(int lock) {
    int slot = lock & (LOCK_SLOTS - 1);
    if (locks[slot] == lock) {
      threads[slot] = MANY_THREADS;
      SiteState site = site(lockSites[slot]);
      site.demoted = false;
      share(site);
    }
  }

  /** Follows {@link #acquired}, where the lock's class is known. */
  void weighClass(SiteState site, int lock, Class<?> lockClass) {
    if (!retirement.isAllowed()) {
      return;
    }
    int slot = lock & (LOCK_SLOTS - 1);
    if (threads[slot] == MANY_THREADS) {
      retirement.shared(lockClass);
    } else if (!site.isShared()) {
      retirement.sampled(site, lockClass, refills - firstSeen[slot] <= 1);
    }
  }

  /** One shared {@code StringBuffer} must not make the recorder time all the others. */
  private static void weighPrivacy(SiteState site, boolean isPrivate) {
    site.timedPrivate += isPrivate ? 1 : 0;
    if (++site.timed == SECTIONS_TO_JUDGE) {
      site.demoted = site.timedPrivate > SECTIONS_TO_JUDGE / 2;
      site.timed = site.timedPrivate = 0;
      if (site.demoted) {
        Sites.COUNT_ONLY[site.id] = false;
        Sites.STATE[site.id] = Sites.MUTED;
      }
    }
  }

  private void share(SiteState site) {
    if (site.demoted
        || site.resting
        || (site.isShared() && (complete || Sites.STATE[site.id] >= Sites.SHARED))) {
      return;
    }
    if (site.counter < 0) {
      site.counter = shared.size();
      site.sharedAt = System.nanoTime();
      shared.add(site);
    }
    if (site.signature >= 0) {
      Sites.APPROACHED[site.signature] = true;
    }
    Sites.STACK_QUOTA[site.id] = complete ? 2 : 1;
    if (!complete) {
      Sites.COUNTER[site.id] = site.counter;
      Sites.STATE[site.id] = Sites.SHARED;
    }
  }

  /** Folds in the waiting seen during {@code timedNanos} of timing. */
  void weighWaiting(long timedNanos, long now) {
    double kept = Math.exp(-timedNanos / MEMORY_NANOS);
    double keptLong = Math.exp(-timedNanos / LONG_MEMORY_NANOS);
    for (SiteState site : shared) {
      double share = (double) site.newWaiting / (double) Math.max(1, timedNanos);
      site.waitingShare = site.waitingShare * kept + (1 - kept) * share;
      site.steadyShare = site.steadyShare * keptLong + (1 - keptLong) * share;
      site.heavyWaiting.add(share, now);
      if (site.newWaiting > 0) {
        site.firstWaitAt = site.firstWaitAt == 0 ? now - timedNanos : site.firstWaitAt;
        site.lastWaitAt = now;
      }
      site.newWaiting = 0;
    }
  }

  /**
   * Gives unshared sites more samples. A new thread may share any of them, so it resets their wait.
   */
  void refill(long now, boolean newThreads) {
    boolean forgiving = newThreads && now - forgivenAt > FORGIVING_NANOS;
    boolean affordable = samples * NANOS_FOR_EACH_SAMPLE < now - Samples.refilledAt;
    forgivenAt = forgiving ? now : forgivenAt;
    Samples.refilledAt = System.nanoTime();
    refills++;
    samples = 0;
    for (int id = catalog.siteCount() - 1; id > 0; id--) {
      if (Sites.STATE[id] == Sites.SAMPLED) {
        if (affordable && Sites.QUOTA[id] < QUOTA) {
          Sites.QUOTA[id] = QUOTA;
        }
      } else if (Sites.STATE[id] == Sites.MUTED && !site(id).resting) {
        unmute(site(id), now, forgiving);
      }
    }
  }

  private void unmute(SiteState site, long now, boolean forgiving) {
    if (site.isShared()) {
      // A probe used up the last sample just as the site became shared.
      Sites.STATE[site.id] = Sites.SHARED;
    } else if (retirement.endBatch(site)) {
      sample(site);
    } else if (!site.retired && (forgiving || site.refillAt == 0 || now - site.refillAt >= 0)) {
      site.strikes = forgiving ? 0 : Math.min(site.strikes + 1, MOST_STRIKES);
      site.refillAt = now + (FIRST_REFILL_NANOS << site.strikes);
      sample(site);
    }
  }

  private static void sample(SiteState site) {
    Sites.QUOTA[site.id] = QUOTA_AFTER_STRIKE;
    Sites.STATE[site.id] = Sites.SAMPLED;
  }
}
