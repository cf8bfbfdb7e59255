package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.analysis.internal.timing.BySite;
import dev.perfplay.analysis.internal.timing.KindTally;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The kinds of pairs that were seen for each two sites, in either order. */
final class Mixes {
  /** With fewer pairs than this, a mix also draws on sections that were further apart. */
  private static final int ENOUGH = SiteEvidence.FAIR_SAMPLE;

  private static final double OFTEN = 0.2;

  private static final int RECENT_THREADS = 4;
  private static final int COMPARED_SAMPLES = 12;

  /** One stalled thread's last section must not stand for its whole site. */
  private static final int MAX_COMPARISONS = 8;

  private final Long2ObjectOpenHashMap<KindTally> direct = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<KindTally> nearby = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<HolderLengths> lengths = new Long2ObjectOpenHashMap<>();

  void add(Hold hold) {
    for (Pair pair = hold.pairs; pair != null; pair = pair.sibling) {
      if (pair.first.isKnown()) {
        note(direct, pair.first, hold, Objects.requireNonNull(pair.kind));
      }
    }
    if (!hold.window.isComplete()) {
      compareWithRecent(hold);
    }
  }

  KindTally of(int first, int second, BySite<SiteEvidence> sites) {
    return withUnseeable(seen(first, second, sites), sites.find(first), sites.find(second));
  }

  KindTally ofWaiting(int first, int second, BySite<SiteEvidence> sites) {
    KindTally mix = lengthsOf(first, second).weigh(seen(first, second, sites));
    return withUnseeable(mix, sites.find(first), sites.find(second));
  }

  private void note(
      Long2ObjectOpenHashMap<KindTally> mixes, Hold first, Hold second, PairKind kind) {
    tally(mixes, first.site, second.site).add(kind, 1);
    lengthsOf(first.site, second.site).add(kind, first);
  }

  private KindTally seen(int first, int second, BySite<SiteEvidence> sites) {
    KindTally mix = new KindTally().add(tally(direct, first, second), 1);
    if (mix.total() < ENOUGH) {
      mix.add(tally(nearby, first, second), 1);
    }
    SiteEvidence a = sites.find(first);
    SiteEvidence b = sites.find(second);
    if (mix.total() < ENOUGH && a != null && b != null && a.known > 0 && b.known > 0) {
      KindTally far = compareSamples(a, b, false);
      if (far.total() == 0 && mix.total() == 0) {
        far = compareSamples(a, b, true);
      }
      mix.add(far, far.total() == 0 ? 0 : Math.min(1, (ENOUGH - mix.total()) / far.total()));
    }
    return mix;
  }

  /** Whole sections speak for a few that were seen in part, but not for a path that hides often. */
  private static KindTally withUnseeable(
      KindTally mix, @Nullable SiteEvidence first, @Nullable SiteEvidence second) {
    if (first == null || second == null) {
      return mix;
    }
    double a = first.unseeableShare();
    double b = second.unseeableShare();
    double seen = (1 - a) * (1 - b);
    if (Math.max(a, b) < OFTEN || mix.total() == 0) {
      return mix;
    }
    // A conflict is one whatever else the sections did.
    KindTally cautious = new KindTally().add(mix, seen);
    cautious.add(PairKind.TRUE_CONFLICT, mix.of(PairKind.TRUE_CONFLICT) * (1 - seen));
    cautious.add(PairKind.UNKNOWN, mix.ulcps() * (1 - seen));
    return cautious;
  }

  /** A thread that is slowed by the recorder runs long stretches alone, and forms few pairs. */
  private void compareWithRecent(Hold hold) {
    @Nullable Hold[] recent = hold.lock.recent;
    if (recent == null) {
      recent = hold.lock.recent = new Hold[RECENT_THREADS];
    }
    int own = RECENT_THREADS - 1;
    for (int i = 0; i < RECENT_THREADS; i++) {
      Hold other = recent[i];
      if (other != null && other.thread == hold.thread) {
        own = i;
      } else if (other != null
          && other.comparisons < MAX_COMPARISONS
          && !(other.shared && hold.shared)) {
        other.comparisons++;
        note(nearby, other, hold, other.footprint.kindBefore(hold.footprint));
      }
    }
    System.arraycopy(recent, 0, recent, 1, own);
    recent[0] = hold;
  }

  /**
   * As a last resort, sections of one thread stand in for two, which can only add conflicts; and
   * those that write nothing tell their kind whatever lock object they held.
   */
  private static KindTally compareSamples(SiteEvidence a, SiteEvidence b, boolean lastResort) {
    KindTally mix = new KindTally();
    boolean nothingToCompare =
        a.writing + b.writing == 0 || a.empty == a.known || b.empty == b.known;
    List<Hold> seconds = few(b);
    for (Hold first : few(a)) {
      for (Hold second : seconds) {
        boolean oneLock = first.lock.id == second.lock.id;
        boolean comparable =
            lastResort
                ? nothingToCompare || (oneLock && first != second)
                : oneLock && first.thread != second.thread;
        if (comparable) {
          mix.add(first.kindWith(second), 1);
        }
      }
    }
    return mix;
  }

  private static List<Hold> few(SiteEvidence site) {
    return site.samples.sections().keySet().stream().limit(COMPARED_SAMPLES).toList();
  }

  private static KindTally tally(Long2ObjectOpenHashMap<KindTally> mixes, int first, int second) {
    return mixes.computeIfAbsent(key(first, second), unused -> new KindTally());
  }

  private HolderLengths lengthsOf(int first, int second) {
    return lengths.computeIfAbsent(key(first, second), unused -> new HolderLengths());
  }

  private static long key(int first, int second) {
    return Pair.key(Math.min(first, second), Math.max(first, second));
  }
}
