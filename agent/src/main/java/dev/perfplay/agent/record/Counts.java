package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Sites;
import dev.perfplay.agent.probe.Switches;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes each window's sections by thread and site. Even counting is dear at millions of sections a
 * second, so hot sites may rest, and their counts are then estimated from each thread's {@link
 * Pace}.
 */
final class Counts {
  /** A site with this share of one thread's time in waiting makes its threads contenders. */
  private static final double CONTENDED_SHARE = 0.002;

  /** A site with more time than this between its sections is always counted. */
  private static final long HOT_INTERVAL_NANOS = 500_000;

  private static final long SHORTEST_SAMPLE_NANOS = 15_000_000;

  /** Of the contenders that ended in the last counting window: their sections, and the oldest. */
  long endedSections;

  int oldestEnded = Integer.MAX_VALUE;

  private final Output output;
  private final Sharing sharing;
  private final Places places;
  private final List<SiteState> hot = new ArrayList<>();

  /** The window that is yet to be written is a rest. */
  private boolean resting;

  Counts(Output output, Sharing sharing, Places places) {
    this.output = output;
    this.sharing = sharing;
    this.places = places;
  }

  /** Writes the counts of a window whose CPU times have been read, and returns their sum. */
  long write(List<Member> members, WindowKind kind, long nanos, long now) {
    boolean sample = kind == WindowKind.COUNT && nanos >= SHORTEST_SAMPLE_NANOS;
    sharing.shared.forEach(site -> site.sectionsInWindow = 0);
    if (kind == WindowKind.COUNT) {
      endedSections = 0;
      oldestEnded = Integer.MAX_VALUE;
    }
    boolean lasting = true;
    long sum = 0;
    for (Member member : members) {
      boolean learns = sample && member.usedCpu > 0;
      if (learns) {
        member.pace.nextWindow(member.usedCpu);
      }
      long contended = 0;
      long sections = 0;
      int counters =
          member.hasNewSections() || (resting && member.usedCpu > 0) ? sharing.shared.size() : 0;
      for (int counter = 0; counter < counters; counter++) {
        SiteState site = sharing.shared.get(counter);
        long count = take(member, site, learns);
        if (count > 0) {
          write(member, site, count, now);
          sections += count;
          contended += site.waitingShare > CONTENDED_SHARE ? count : 0;
        }
      }
      if (learns) {
        member.pace.allocated(member.usedBytes, sections);
      }
      if (kind == WindowKind.COUNT) {
        noteContender(member, contended);
      }
      // An unfair lock can keep a contender out for whole windows, so silence changes nothing.
      if (sections > 0 && (contended > 0 || sample)) {
        member.log.contends = contended > 0;
      }
      lasting &= sections == 0 || (member.usedCpu > 0 && !member.log.ended);
      sum += sections;
    }
    sharing.shared.forEach(Counts::choosePath);
    hot.forEach(site -> site.resting = false);
    resting = false;
    if (sample) {
      findHotSites(lasting, nanos);
    }
    return sum;
  }

  boolean canRest() {
    return !hot.isEmpty();
  }

  /** Mutes the hot sites, until {@link #resume}. The window's counts are then estimated. */
  void rest() {
    resting = true;
    Switches.beginRest();
    for (SiteState site : hot) {
      site.resting = site.isShared();
      if (site.resting) {
        Sites.STATE[site.id] = Sites.MUTED;
      }
    }
  }

  /** Undoes {@link #rest} before that window closes, or the next would miss its first sections. */
  void resume() {
    for (SiteState site : hot) {
      if (site.resting && site.isShared()) {
        Sites.STATE[site.id] = Sites.SHARED;
      }
    }
    Switches.endRest();
  }

  private void noteContender(Member member, long contendedSections) {
    member.contendedSections = contendedSections;
    if (contendedSections > 0 && member.log.ended) {
      endedSections += contendedSections;
      oldestEnded = Math.min(oldestEnded, member.log.number);
    }
  }

  private static long take(Member member, SiteState site, boolean learns) {
    int counted = member.takeCount(site.counter);
    if (learns && counted > 0) {
      member.pace.add(site.counter, counted);
    }
    return site.resting
        ? Math.max(counted, member.pace.estimate(site.counter, member.usedCpu, member.usedBytes))
        : counted;
  }

  private void write(Member member, SiteState site, long sections, long now) {
    site.sections += sections;
    site.sectionsInWindow += sections;
    Event count = output.own(EventType.COUNT, now);
    count.target = member.log.number;
    count.site = places.lockSite(site.id);
    count.count = sections;
    boolean unprobed = site.resting && member.pace.goesByBytes(member.usedCpu, member.usedBytes);
    count.flags = unprobed ? Event.UNPROBED : 0;
    output.write();
  }

  private static void choosePath(SiteState site) {
    if (Sites.NEEDS_ENTRY[site.id]) {
      Sites.NEEDS_ENTRY[site.id] = false;
      site.neededEntry();
    }
    Sites.COUNT_ONLY[site.id] = site.isShared() && site.canDoWithoutEntry();
  }

  /** A short-lived thread has no pace to estimate from. */
  private void findHotSites(boolean threadsLast, long nanos) {
    hot.clear();
    for (SiteState site : sharing.shared) {
      if (threadsLast && site.isKnown() && site.sectionsInWindow * HOT_INTERVAL_NANOS > nanos) {
        hot.add(site);
      }
    }
  }
}
