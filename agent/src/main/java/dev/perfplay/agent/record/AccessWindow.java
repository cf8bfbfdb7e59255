package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Sites;
import dev.perfplay.agent.probe.StackSample;
import dev.perfplay.agent.probe.access.Shapes;
import dev.perfplay.agent.probe.access.TracedSections;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One access window. The classes of the chosen sites get probes; each section then asks for the
 * classes that it calls into, until sections are seen whole; and at the end all probes come out.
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
  private static final long FOR_READER_WITH_COLD_PATH = 300 * MILLI;

  /**
   * How long to wait for a fair sample, and for a second thread, which an unfair lock may keep out.
   */
  private static final long FOR_FAIR_SAMPLE = 120 * MILLI;

  private static final int FAIR_SAMPLE = 40;

  private static final int MOST_CLASSES = 300;
  private static final int FEWEST_SECTIONS = 6;
  private static final int MOST_SECTIONS = 30_000;
  private static final int MOST_ACCESSES = 1_500_000;
  private static final int QUOTA_WHILE_CATCHING_UP = 12;
  private static final int QUOTA = 1000;

  /** A site with more time than this between its sections may wait for probes. */
  private static final long RARE = 2 * MILLI;

  private final Session session;
  private final List<SiteState> sites = new ArrayList<>();
  private final List<Long> intervals = new ArrayList<>();
  private final long start = System.nanoTime();
  private final long accessesBefore;

  /** The dearer a window, the longer it is worth waiting to make the most of it. */
  private final long forFairSample;

  private long caughtUpAt;

  AccessWindow(Session session, List<SiteState> chosen, AccessPrice price) {
    this.session = session;
    this.forFairSample = (long) Math.min(LONGEST / 2.0, FOR_FAIR_SAMPLE * price.factor());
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
        boolean full = site.settled >= (spent ? FEWEST_SECTIONS : MOST_SECTIONS);
        Sites.QUOTA[site.id] =
            full ? 0 : catchingUp || site.settled == 0 ? QUOTA_WHILE_CATCHING_UP : QUOTA;
      }
      session.sleep(TICK);
      session.tick();
    }
    for (SiteState site : sites) {
      Sites.STATE[site.id] = Sites.SHARED;
    }
    long graceEnd = System.nanoTime() + GRACE;
    while (session.goesOn() && anySectionIsOpen() && System.nanoTime() - graceEnd < 0) {
      catchUp();
      session.sleep(TICK);
      session.tick();
    }
    NeverRan.write(session, sites);
    if (!session.ending.exiting) {
      TracedSections.accessWindow = TracedSections.accessWindow + 1;
      session.instrumenter.untrace();
    }
    // The caller begins the next window at once.
    session.translator.accessTo = System.nanoTime() + MILLI;
  }

  private void add(List<SiteState> more) {
    Set<String> classes = new HashSet<>();
    for (SiteState site : more) {
      classes.add(session.catalog.site(site.id).className());
    }
    session.instrumenter.trace(session.instrumenter.loaded(classes));
    for (SiteState site : more) {
      long interval = (start - site.sharedAt) / Math.max(1, site.sections);
      sites.add(site);
      intervals.add(site.sections == 0 ? Long.MAX_VALUE / 4 : interval);
      site.beginAccessWindow();
      Sites.QUOTA[site.id] = QUOTA_WHILE_CATCHING_UP;
      Sites.PATIENT[site.id] = site.sections == 0 || interval > RARE;
      Sites.STATE[site.id] = Sites.TRACED;
    }
    caughtUpAt = System.nanoTime();
  }

  /** Adds the probes that sections have asked for, and says whether they had. */
  private boolean catchUp() {
    boolean added = giveProbes(session);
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

  static boolean giveProbes(Session session) {
    List<Class<?>> wanted = new ArrayList<>(Shapes.WANTED);
    wanted.forEach(Shapes.WANTED::remove);
    StackSample handOver = TracedSections.handOver;
    if (handOver != null) {
      TracedSections.handOver = null;
      List<Site> frames = session.places.frames(handOver.getStackTrace());
      String caller = frames.size() < 2 ? "#" : frames.get(1).method();
      wanted.addAll(session.instrumenter.loaded(Set.of(caller.substring(0, caller.indexOf('#')))));
    }
    return !wanted.isEmpty() && session.instrumenter.trace(wanted);
  }

  private boolean isDone() {
    long now = System.nanoTime();
    // A section that is a whole request would have the recorder redefine the whole server.
    if (session.instrumenter.tracedClasses() > MOST_CLASSES) {
      return true;
    }
    // A loaded machine takes longer to catch up, and giving up would only bring a second window.
    boolean catchingUp = !Shapes.WANTED.isEmpty() || now - caughtUpAt < FOR_SILENT_SITE;
    if (now - start
        > (catchingUp && sites.stream().noneMatch(site -> site.settled > 0)
            ? 2 * LONGEST
            : LONGEST)) {
      return true;
    }
    for (int i = 0; i < sites.size(); i++) {
      if (!hasEnough(sites.get(i), intervals.get(i), now)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasEnough(SiteState site, long interval, long now) {
    long calm = now - caughtUpAt;
    if (site.settled == 0
        && site.spoiled > 0
        && (!Shapes.WANTED.isEmpty() || calm < LONGEST_FOR_RARE_SITE)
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
      return Shapes.WANTED.isEmpty()
          && calm > Math.max(FOR_SILENT_SITE, Math.min(patience, LONGEST / 2));
    }
    long wanted =
        site.wrote || site.waits == 0
            ? FOR_WRITER
            : NeverRan.in(session, site).isEmpty() ? FOR_READER : FOR_READER_WITH_COLD_PATH;
    if (site.waits > 1 && (!site.settledInTwoThreads || site.settled < FAIR_SAMPLE)) {
      wanted = Math.max(wanted, forFairSample);
    }
    long watched = now - site.firstSettledAt;
    if (awaitsDeepPath(site, calm, watched)) {
      return false;
    }
    // In a large program some section always finds a new class, so calm is not waited for for ever.
    return site.settled >= MOST_SECTIONS
        || (watched > wanted && (calm > CALM || watched > FOR_READER_WITH_COLD_PATH));
  }

  /** A cache's hits are seen whole long before its misses, which may be most of its time. */
  private static boolean awaitsDeepPath(SiteState site, long calm, long watched) {
    return site.awaitsSpoiledPath()
        && site.settled < MOST_SECTIONS
        && calm < FOR_READER_WITH_COLD_PATH
        && (site.isOftenSpoiled() || watched < LONGEST / 3);
  }

  private boolean anySectionIsOpen() {
    return session.roster.members.stream().anyMatch(member -> member.log.tracing);
  }
}
