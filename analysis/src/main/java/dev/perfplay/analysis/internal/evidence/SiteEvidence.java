package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Hold;
import it.unimi.dsi.fastutil.ints.Int2ObjectArrayMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** What the watched sections of one acquire site did in one run. */
public final class SiteEvidence {

  /** Fewer whole sections than this cannot speak for the others. */
  public static final int FAIR_SAMPLE = 30;

  private static final int SAMPLES = 32;
  private static final int SAMPLED_THREADS = 8;
  private static final int SAMPLES_FOR_EACH_THREAD = 3;

  public final Samples samples = new Samples(SAMPLES);

  /** For its first few threads, since one with short sections has no part in the site's sample. */
  public final Int2ObjectMap<Samples> samplesByThread = new Int2ObjectArrayMap<>();

  public final Map<Hold.Gap, Long> gaps = new HashMap<>();

  /** The gaps that cannot be put down to the start of an access window. */
  public final Set<Hold.Gap> lateGaps = new HashSet<>();

  /** The sections seen whole, and how many of them touched nothing, or wrote. */
  public long known;

  public long empty;
  public long writing;

  /** The sections that the recorder had yet to catch up with, and that were seen to write. */
  long writingInPart;

  /** Whether a lock taken here was watched in more than one thread. */
  public boolean twoThreads;

  /** Sections that saw exactly what the thread's last one saw. */
  public long unchanged;

  /** After many of those the value changed, and the thread left, or went on as before. */
  public long leftOnChange;

  public long stayedOnChange;

  /** The names that those sections read. */
  public final IntSet watchedNames = new IntOpenHashSet();

  final FieldUses uses = new FieldUses();
  final CatchingUp catchingUp = new CatchingUp();

  /** Returns by how many locations the samples grew. */
  long sample(Hold hold, SplittableRandom random, boolean hasRoom) {
    Samples own = samplesByThread.get(hold.thread);
    if (own == null && hasRoom && samplesByThread.size() < SAMPLED_THREADS) {
      own = new Samples(SAMPLES_FOR_EACH_THREAD);
      samplesByThread.put(hold.thread, own);
    }
    return samples.offer(hold, random, hasRoom)
        + (own == null ? 0 : own.offer(hold, random, hasRoom));
  }

  public Collection<FieldUse> uses() {
    return uses.all();
  }

  public FieldUse use(long nameAndSite) {
    return uses.of(nameAndSite);
  }

  /**
   * The share of its sections that go where the recorder cannot follow, or had yet to at the end.
   * The first sections to be seen whole are the shortest, so a few readers do not outvote such
   * writers.
   */
  double unseeableShare() {
    long unseeable =
        gaps.entrySet().stream()
            .filter(
                e ->
                    !e.getKey().catchingUp()
                        && e.getKey().site() != 0
                        && lateGaps.contains(e.getKey()))
            .mapToLong(Map.Entry::getValue)
            .sum();
    unseeable += known < FAIR_SAMPLE && writing == 0 ? writingInPart : 0;
    double share = unseeable == 0 ? 0 : (double) unseeable / (double) (unseeable + known);
    return Math.max(share, catchingUp.unfinishedShare());
  }

  /** The sections that were watched but not seen whole. */
  public long unknown() {
    return gaps.values().stream().mapToLong(Long::longValue).sum();
  }
}
