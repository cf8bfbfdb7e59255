package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Dealings;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.timing.BySite;
import dev.perfplay.analysis.internal.timing.KindTally;
import dev.perfplay.trace.Event;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;

/** What the watched sections of one run did. */
public final class Evidence {
  private static final int SAMPLED_LOCATIONS = 1_500_000;

  private final BySite<SiteEvidence> sites = new BySite<>(SiteEvidence::new);
  private final BySite<Dealings> dealings = new BySite<>(Dealings::new);
  private final ValueFlow flow = new ValueFlow();
  private final Mixes mixes = new Mixes();
  private final Int2ObjectOpenHashMap<PollWatcher> pollers = new Int2ObjectOpenHashMap<>();
  private final CodeSeen code = new CodeSeen();
  private final Set<NeverRan> neverRan = new LinkedHashSet<>();

  // Seeded, so that one trace always gives one report.
  private final SplittableRandom random = new SplittableRandom(1);
  private long sections;
  private long sampledLocations;

  /** The region of the acquire site holds a store or call that no window saw run. */
  public record NeverRan(int acquireSite, int name, int site) {}

  public void add(Hold hold) {
    SiteEvidence site = sites.get(hold.site);
    sections++;
    if (hold.footprint.size() > 0) {
      site.uses.add(hold, flow);
    }
    site.catchingUp.add(hold);
    if (hold.gap != null) {
      PollWatcher watcher = pollers.get(hold.thread);
      if (watcher != null && hold.gap.site() != 0) {
        watcher.lostSight(site);
      }
      site.gaps.merge(hold.gap, 1L, Long::sum);
      site.writingInPart += hold.gap.catchingUp() && hold.footprint.writes() ? 1 : 0;
      if (site.known > 0 || hold.window.isComplete()) {
        site.lateGaps.add(hold.gap);
      }
      return;
    }
    site.known++;
    site.empty += hold.footprint.size() == 0 ? 1 : 0;
    site.writing += hold.footprint.writes() ? 1 : 0;
    if (hold.lock.firstTracedThread == 0) {
      hold.lock.firstTracedThread = hold.thread;
    }
    site.twoThreads |= hold.lock.firstTracedThread != hold.thread;
    mixes.add(hold);
    sampledLocations += site.sample(hold, random, sampledLocations < SAMPLED_LOCATIONS);
    if (!hold.nested) {
      pollers.computeIfAbsent(hold.thread, unused -> new PollWatcher()).add(hold, site);
    }
  }

  public void neverRan(Event event) {
    neverRan.add(new NeverRan((int) event.target, event.name, event.site));
  }

  public void threadEnded(int thread) {
    PollWatcher watcher = pollers.remove(thread);
    if (watcher != null) {
      watcher.end();
    }
  }

  public BySite<SiteEvidence> sites() {
    return sites;
  }

  /** From all sections that have events, watched or not. */
  public BySite<Dealings> dealings() {
    return dealings;
  }

  public ValueFlow flow() {
    return flow;
  }

  /** The kinds seen for the two sites. Its total is 0 if there is nothing to go by. */
  public KindTally mix(int first, int second) {
    return mixes.of(first, second, sites);
  }

  /** The same, in proportion to the waiting that each kind causes. */
  public KindTally mixOfWaiting(int first, int second) {
    return mixes.ofWaiting(first, second, sites);
  }

  public boolean isEmpty() {
    return sections == 0;
  }

  public CodeSeen code() {
    return code;
  }

  public Set<NeverRan> neverRan() {
    return neverRan;
  }
}
