package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Footprint;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Pair;
import it.unimi.dsi.fastutil.HashCommon;
import org.jspecify.annotations.Nullable;

/**
 * Watches one thread for polling: it reads the same values at one site again and again, and moves
 * on as soon as they change. A thread that merely reads often stays.
 */
final class PollWatcher {
  private static final int STREAK = 8;
  private static final int MAX_LOCATIONS = 8;

  /** A pause this many times as long as the rounds before it means that the thread left. */
  private static final int LONG_PAUSE = 20;

  private @Nullable SiteEvidence site;
  private long locations;
  private long values;
  private long streak;
  private long streakFrom;
  private long lastRelease;

  /** The mean round of the streak that a change has just ended, or -1. */
  private long round = -1;

  void add(Hold hold, SiteEvidence evidence) {
    if (round >= 0 && site != null) {
      if (site == evidence && hold.requested - lastRelease <= LONG_PAUSE * round) {
        site.stayedOnChange++;
      } else {
        site.leftOnChange++;
      }
      round = -1;
    }
    Footprint footprint = hold.footprint;
    boolean small = footprint.size() > 0 && footprint.size() <= MAX_LOCATIONS;
    boolean looks = small && !footprint.writes();
    long newLocations = 0;
    long newValues = 0;
    for (int entry = 0; looks && entry < footprint.size(); entry++) {
      newLocations = newLocations * 31 + footprint.key(entry);
      newValues = HashCommon.mix(newValues + footprint.first(entry));
    }
    boolean again = site == evidence && looks && newLocations == locations;
    if (again && newValues == values) {
      evidence.unchanged++;
      for (int entry = 0; streak == STREAK - 1 && entry < footprint.size(); entry++) {
        evidence.watchedNames.add(Pair.firstOf(footprint.nameAndSite(entry)));
      }
      streak++;
    } else {
      if (streak >= STREAK && site == evidence && readsAgain(footprint)) {
        round = Math.max(0, lastRelease - streakFrom) / streak;
      }
      streak = 0;
      streakFrom = hold.acquired;
    }
    site = evidence;
    locations = newLocations;
    values = newValues;
    lastRelease = hold.released;
  }

  /** A section there was seen in part, so the thread may have done more than look. */
  void lostSight(SiteEvidence evidence) {
    if (site == evidence) {
      site = null;
      round = -1;
    }
  }

  /** The thread is gone. */
  void end() {
    if (round >= 0 && site != null) {
      site.leftOnChange++;
      round = -1;
    }
  }

  /** Whether the section began as the rounds before it did, and saw something else. */
  private boolean readsAgain(Footprint footprint) {
    if (footprint.size() == 0 || site == null) {
      return false;
    }
    long prefix = 0;
    for (int entry = 0; entry < Math.min(footprint.size(), MAX_LOCATIONS); entry++) {
      prefix = prefix * 31 + footprint.key(entry);
      if (prefix == locations) {
        return true;
      }
    }
    return false;
  }
}
