package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.internal.section.Hold;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A few of a site's sections, each drawn with a chance in proportion to its length, so that a mean
 * over them is a share of the hold time even if rare sections take most of it.
 */
public final class Samples {
  /** Sections with no more locations than this are not worth counting. */
  private static final int SMALL = 64;

  private final @Nullable Hold[] slots;
  private final double[] replaceAt;
  private double length;
  private double nextReplacement;

  Samples(int size) {
    slots = new Hold[size];
    replaceAt = new double[size];
  }

  /** Of all the sections that were offered. */
  public double length() {
    return length;
  }

  /** Returns by how many locations the sample grew. Without room, only the first section stays. */
  long offer(Hold hold, SplittableRandom random, boolean hasRoom) {
    length += hold.length;
    if (length < nextReplacement) {
      return 0;
    }
    long before = locations();
    nextReplacement = Double.MAX_VALUE;
    for (int slot = 0; slot < slots.length; slot++) {
      Hold old = slots[slot];
      if (replaceAt[slot] <= length) {
        if (old == null || hasRoom || hold.footprint.size() <= SMALL) {
          slots[slot] = hold;
        }
        replaceAt[slot] = length / (1 - random.nextDouble());
      }
      nextReplacement = Math.min(nextReplacement, replaceAt[slot]);
    }
    return locations() - before;
  }

  /** The sections, each with its share of the sample. */
  public Map<Hold, Double> sections() {
    Map<Hold, Double> shares = new LinkedHashMap<>();
    for (Hold hold : slots) {
      if (hold != null) {
        shares.merge(hold, 1.0 / slots.length, Double::sum);
      }
    }
    return shares;
  }

  private long locations() {
    long locations = 0;
    for (int slot = 0; slot < slots.length; slot++) {
      Hold hold = slots[slot];
      // A large section tends to fill many slots, and counts once.
      if (hold != null
          && hold.footprint.size() > SMALL
          && Arrays.asList(slots).indexOf(hold) == slot) {
        locations += hold.footprint.size();
      }
    }
    return locations;
  }
}
