package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Sites;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One access window. Each section of the chosen sites asks for the classes that it calls into,
 * until enough sections have been seen whole.
 */
final class AccessWindow {
  private static final long MILLI = 1_000_000;
  private static final long TICK = 2 * MILLI;
  private static final long LONGEST = 3000 * MILLI;

  /** How long a section that is still open at the end may take to finish. */
  private static final long GRACE = 150 * MILLI;

  /** How long to wait for a rare site, which may be the lock's only writer. */
  private static final long LONGEST_FOR_RARE_SITE = 500 * MILLI;

  /** How long no section may have asked for a class before the probes count as all there. */
  private static final long CALM = 12 * MILLI;

  private static final long FOR_SILENT_SITE = 60 * MILLI;

  // A site is watched the longer, the more a missed write would mislead.
  private static final long FOR_WRITER = 30 * MILLI;
  private static final long FOR_READER = 80 * MILLI;
  private static final long FOR_DOUBTFUL_READER = 300 * MILLI;

  /**
   * How long to wait for a fair sample, and for a second thread, which an unfair lock may keep out.
   */
  private static final long FOR_FAIR_SAMPLE = 120 * MILLI;

  /** Where each section costs, and a writer has been found already. */
  private static final long FOR_DEAR_SAMPLE = 200 * MILLI;

  /** A window all but stops its locks, which must not cost more than they waste. */
  private static final long FOR_MINOR_LOCKS = 300 * MILLI;

  private static final int FAIR_SAMPLE = 32;

  /** The first dry runs are slow, so time alone would leave a hot lock with a few hundred. */
  private static final int SAMPLE_OF_HOT_READER = 2000;

  private static final int MOST_CLASSES = 300;
  private static final int FEWEST_SECTIONS = 6;
  private static final int MOST_SECTIONS = 30_000;
  private static final int MOST_ACCESSES = 1_500_000;
  private static final int QUOTA_WHILE_CATCHING_UP = 12;
  private static final int QUOTA_WHILE_OTHERS_ARE_AWAITED = 2;
  private static final int QUOTA = 1000;

  /** A site with more time than this between its sections may wait for probes. */
  private static final long RARE = 2 * MILLI;

  private final Session session;
  private final Watcher watcher;
  private final List<SiteState> sites = new ArrayList<>();
  private final long start = System.nanoTime();
  private final long accessesBefore;

  /** The dearer a window, the longer it is worth waiting to make the most of it. */
  private final long forFairSample;

  private final long longestPatience;

  private long caughtUpAt;

  /** {@code minor} says that these are a large program's locks, and none is worth probes. */
  AccessWindow(
      Session session, Watcher watcher, List<SiteState> chosen, AccessPrice price, boolean minor) {
    this.longestPatience = minor ? FOR_MINOR_LOCKS : LONGEST / 2;
    this.session = session;
    this.watcher = watcher;
    this.forFairSample = Math.min(longestPatience, (long) (FOR_FAIR_SAMPLE * price.factor()));
    this.accessesBefore = session.translator.accesses;
    session.translator.accessFrom = start;
    session.translator.accessTo = 0;
    session.windows.begin(WindowKind.ACCESS);
    add(chosen);
  }

  void run() throws IOException {
    while (session.goesOn() && !isDone()) {
      boolean catchingUp = catchUp();
      boolean spent = session.translator.accesses - accessesBefore > MOST_ACCESSES;
      for (SiteState site : sites) {
        Sites.QUOTA[site.id] = quota(site, catchingUp, spent);
      }
      watcher.pause(TICK);
      session.tick();
      dropThoseGivenUp();
    }
    for (SiteState site : sites) {
      Sites.STATE[site.id] = Sites.SHARED;
    }
    long graceEnd = System.nanoTime() + GRACE;
    while (session.goesOn() && anySectionIsOpen() && System.nanoTime() - graceEnd < 0) {
      catchUp();
      watcher.pause(TICK);
      session.tick();
    }
    // What the last sections wrote, or could not follow, still counts.
    session.tick();
    dropThoseGivenUp();
    NeverRan.write(session, watcher, sites);
    watcher.end(sites);
    // The caller begins the next window at once.
    session.translator.accessTo = System.nanoTime() + MILLI;
  }

  /** How many of the site's sections may be traced until the next tick. */
  private int quota(SiteState site, boolean catchingUp, boolean spent) {
    if (site.settled >= (spent ? FEWEST_SECTIONS : MOST_SECTIONS)) {
      return 0;
    } else if (site.settled == 0) {
      return QUOTA_WHILE_CATCHING_UP;
    } else if (watcher.paysBySection() && hasEnough(site, System.nanoTime())) {
      return QUOTA_WHILE_OTHERS_ARE_AWAITED;
    }
    return catchingUp ? QUOTA_WHILE_CATCHING_UP : QUOTA;
  }

  private void add(List<SiteState> more) {
    watcher.add(more);
    for (SiteState site : more) {
      sites.add(site);
      site.beginAccessWindow(start);
      Sites.QUOTA[site.id] = QUOTA_WHILE_CATCHING_UP;
      Sites.PATIENT[site.id] = site.interval > RARE;
      Sites.STATE[site.id] = Sites.TRACED;
    }
    caughtUpAt = System.nanoTime();
  }

  /** Sees to the classes that sections have asked for, and says whether they had. */
  private boolean catchUp() {
    boolean added = watcher.catchUp();
    List<SiteState> joined = new ArrayList<>();
    for (SiteState site : session.sharing.shared) {
      if (site.isShared()
          && site.sharedAt - start > 0
          && !sites.contains(site)
          && sites.stream().anyMatch(traced -> traced.root() == site.root())) {
        joined.add(site);
      }
    }
    if (!joined.isEmpty() && Sites.STATE[sites.get(0).id] == Sites.TRACED) {
      add(joined);
    }
    caughtUpAt = added ? System.nanoTime() : caughtUpAt;
    return added;
  }

  private void dropThoseGivenUp() {
    for (int i = sites.size() - 1; i >= 0; i--) {
      if (watcher.givesUp(sites.get(i))) {
        Sites.STATE[sites.remove(i).id] = Sites.SHARED;
      }
    }
  }

  private boolean isDone() {
    long now = System.nanoTime();
    // A section that is a whole request would have the recorder redefine the whole server.
    if (watcher.classes() > MOST_CLASSES) {
      return true;
    }
    // A loaded machine takes longer to catch up, and giving up would only bring a second window.
    boolean catchingUp = watcher.isAskedFor() || now - caughtUpAt < FOR_SILENT_SITE;
    if (now - start
        > (catchingUp && sites.stream().noneMatch(site -> site.settled > 0)
            ? 2 * LONGEST
            : LONGEST)) {
      return true;
    }
    for (SiteState site : sites) {
      if (!hasEnough(site, now)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasEnough(SiteState site, long now) {
    long interval = site.interval;
    long calm = now - caughtUpAt;
    if (site.settled == 0
        && site.spoiled > 0
        && (watcher.isAskedFor() || calm < LONGEST_FOR_RARE_SITE)
        && site.waits > 1) {
      return false;
    }
    if (site.settled == 0 || (site.settled < FEWEST_SECTIONS && site.waits > 1)) {
      // It may be catching up, or rare, or over.
      long patience =
          site.waits > 1
              ? interval * FEWEST_SECTIONS * 2
              : interval < LONGEST_FOR_RARE_SITE
                  ? Math.min(interval * 2, LONGEST_FOR_RARE_SITE)
                  : 0;
      // Or its sections are slow under probes, and more are coming.
      patience = site.settled > 0 ? Math.max(patience, forFairSample) : patience;
      return !watcher.isAskedFor()
          && calm > Math.max(FOR_SILENT_SITE, Math.min(patience, longestPatience));
    }
    long wanted =
        site.wrote || site.waits == 0
            ? FOR_WRITER
            : mayHideWriter(site) ? FOR_DOUBTFUL_READER : FOR_READER;
    long watched = now - site.firstSettledAt;
    if (site.waits > 1 && (!site.settledInTwoThreads || site.settled < FAIR_SAMPLE)) {
      // Few sections get through while classes are still being seen to.
      boolean dear = watcher.paysBySection() && site.wrote && interval < RARE;
      long sampling = dear ? Math.min(forFairSample, FOR_DEAR_SAMPLE) : forFairSample;
      wanted = Math.max(wanted, sampling + Math.min(LONGEST / 6, Math.max(0, watched - calm)));
    }
    if (awaitsDeepPath(site, calm, watched)) {
      return false;
    }
    // In a large program some section always finds a new class, so calm is not waited for for ever.
    return site.settled >= MOST_SECTIONS
        || (watched > wanted && (calm > CALM || watched > FOR_DOUBTFUL_READER));
  }

  /** No advice drops a lock of {@code java.util.concurrent}, so a write missed there is no risk. */
  private boolean mayHideWriter(SiteState site) {
    int seen = 0;
    for (SiteState other : sites) {
      seen += other.root() == site.root() ? other.settled : 0;
    }
    boolean tooFew =
        site.interval < FOR_READER / SAMPLE_OF_HOT_READER && seen < SAMPLE_OF_HOT_READER;
    return !session.catalog.site(site.id).className().startsWith("java.util.concurrent.")
        && (tooFew || !NeverRan.in(watcher, site).isEmpty());
  }

  /** A cache's hits are seen whole long before its misses, which may be most of its time. */
  private static boolean awaitsDeepPath(SiteState site, long calm, long watched) {
    return site.awaitsSpoiledPath()
        && site.settled < MOST_SECTIONS
        && calm < FOR_DOUBTFUL_READER
        && (site.isOftenSpoiled() || watched < LONGEST / 3);
  }

  private boolean anySectionIsOpen() {
    return session.roster.members.stream().anyMatch(member -> member.log.tracing);
  }
}
