package dev.perfplay.analysis.internal.timing;

import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Lock;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.analysis.internal.section.Window;
import dev.perfplay.trace.Event;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/** The counts, holds, waits and pairs of one run, by site. */
public final class Timings {
  /** A timed wait is stretched if the lock makes it late by more than this share of its timeout. */
  private static final double LATE = 0.1;

  /** Timing alone can put this much between two sections. */
  private static final long PROBE_NANOS = 100;

  private final BySite<SiteTimes> sites = new BySite<>(SiteTimes::new);
  private final Long2ObjectOpenHashMap<KindTally> pairs = new Long2ObjectOpenHashMap<>();
  private final Waits waits = new Waits();
  private boolean sharedLock;

  public BySite<SiteTimes> sites() {
    return sites;
  }

  /** The timed pairs, by the {@link Pair#key} of their sites. */
  public Long2ObjectOpenHashMap<KindTally> pairs() {
    return pairs;
  }

  public Waits waits() {
    return waits;
  }

  /** Whether two threads took one lock. */
  public boolean hasSharedLock() {
    return sharedLock;
  }

  public void opened(Hold hold, int lockName, ThreadTimes thread) {
    SiteTimes site = sites.get(hold.site);
    site.observed++;
    site.readSide += hold.shared ? 1 : 0;
    site.threads.set(hold.thread);
    site.lockName = lockName != 0 ? lockName : site.lockName;
    if (hold.lock.firstThread == 0) {
      hold.lock.firstThread = hold.thread;
      site.lockObjects++;
    }
    sharedLock |= hold.lock.firstThread != hold.thread;
    if (!hold.nested
        && thread.lastSite == hold.site
        && thread.lastRelease >= hold.window.from
        && hold.window.isTimed()) {
      site.repeats++;
      long gap = Math.max(0, hold.requested - thread.lastRelease);
      site.repeatGapNanos += Math.max(0, gap - thread.idleSinceRelease);
      site.tightRepeats += gap <= thread.lastHold + PROBE_NANOS ? 1 : 0;
    }
  }

  public void closed(Hold hold, ThreadTimes thread) {
    if (!hold.nested) {
      thread.lastSite = hold.site;
      thread.lastRelease = hold.released;
      thread.lastHold = hold.released - hold.acquired;
      thread.idleSinceRelease = 0;
    }
    if (!hold.window.isTimed()) {
      return;
    }
    SiteTimes site = sites.get(hold.site);
    site.holds.add(hold.released - hold.acquired);
    site.idleNanos += hold.idleNanos;
    if (hold.wasBlocked()) {
      site.waits.add(hold.acquired - hold.requested);
    }
    waits.add(hold);
    for (Pair pair = hold.pairs; pair != null; pair = pair.sibling) {
      pairs
          .computeIfAbsent(Pair.key(pair.first.site, hold.site), unused -> new KindTally())
          .add(pair.kind, 1);
    }
  }

  /** A try or timed acquire that gave up has waited like any other. */
  public void failed(Event attempt, Lock lock) {
    Hold blocker = lock.blockerOf(attempt);
    if (blocker == null) {
      return;
    }
    SiteTimes site = sites.get(attempt.site);
    site.threads.set(attempt.thread);
    site.waits.add(attempt.waited);
    site.failedAttempts++;
    waits.addFailed(attempt, blocker);
    sharedLock = true;
  }

  public void count(Event count, Window window) {
    SiteTimes site = sites.get(count.site);
    site.counted += count.count;
    site.countedWhileTiming += window.isTimed() ? count.count : 0;
  }

  /** The section began by waking from a condition wait, whose timeout is 0 if it had none. */
  public void woken(Hold hold, long timeout) {
    SiteTimes site = sites.get(hold.site);
    site.conditionWaits++;
    long late = hold.acquired - hold.requested;
    if (timeout > 0 && hold.wasBlocked() && (double) late > LATE * (double) timeout) {
      site.stretchedWaits++;
      if (late > site.stretchedWorst - site.stretchedTimeout) {
        site.stretchedTimeout = timeout;
        site.stretchedWorst = timeout + late;
      }
    }
  }
}
