package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Footprint;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Pair;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** What each instruction did to each field, in the sections of one acquire site. */
final class FieldUses {
  /** A text trace has a name for each location, and could have millions. */
  private static final int LIMIT = 20_000;

  private static final int GUESSES = 16;

  private final Long2ObjectOpenHashMap<FieldUse> uses = new Long2ObjectOpenHashMap<>();

  /** What the last section had at each entry, which the next one mostly has too. */
  private final @Nullable FieldUse[] last = new FieldUse[GUESSES];

  private long sections;

  Collection<FieldUse> all() {
    return uses.values();
  }

  /** Adds a section's accesses, and what they show about their locations. */
  void add(Hold hold, ValueFlow flow) {
    long lock = hold.lock.id;
    Footprint footprint = hold.footprint;
    int thread = hold.window.isComplete() ? FieldUse.ENOUGH_THREADS : hold.thread;
    sections++;
    flow.prefetch(lock, footprint);
    for (int entry = 0; entry < footprint.size(); entry++) {
      FieldUse use = of(footprint.nameAndSite(entry), entry);
      use.add(sections, footprint.flags(entry), thread, hold.gap == null);
      use.learn(flow.add(lock, hold.thread, footprint, entry));
    }
  }

  private FieldUse of(long nameAndSite, int entry) {
    FieldUse use = entry < GUESSES ? last[entry] : null;
    if (use == null || Pair.key(use.name, use.instruction) != nameAndSite) {
      use = of(nameAndSite);
      if (entry < GUESSES) {
        last[entry] = use;
      }
    }
    return use;
  }

  FieldUse of(long nameAndSite) {
    FieldUse use = uses.get(nameAndSite);
    if (use == null) {
      long key = uses.size() < LIMIT ? nameAndSite : 0;
      use =
          uses.computeIfAbsent(key, unused -> new FieldUse(Pair.firstOf(key), Pair.secondOf(key)));
    }
    return use;
  }
}
