package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.analysis.internal.timing.KindTally;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.List;
import java.util.function.Function;

/** The mix of kinds for each two sites in one run. What it did not see, other runs may have. */
final class KindMixes {
  private static final PairKind[] KINDS = PairKind.values();
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private final Evidence own;
  private final List<Evidence> all;
  private final Long2ObjectOpenHashMap<KindTally> mixes = new Long2ObjectOpenHashMap<>();
  private final Long2ObjectOpenHashMap<KindTally> waiting = new Long2ObjectOpenHashMap<>();
  private final Long2IntOpenHashMap draws = new Long2IntOpenHashMap();

  KindMixes(Evidence own, List<Evidence> all) {
    this.own = own;
    this.all = all;
  }

  KindTally of(int first, int second) {
    return mixes.computeIfAbsent(
        Pair.key(first, second), unused -> look(run -> run.mix(first, second)));
  }

  KindTally ofWaiting(int holder, int waiter) {
    return waiting.computeIfAbsent(
        Pair.key(holder, waiter), unused -> look(run -> run.mixOfWaiting(holder, waiter)));
  }

  /** Successive draws spread the kinds evenly, and are the same in every analysis. */
  PairKind draw(int first, int second) {
    KindTally mix = of(first, second);
    double point = (0.5 + GOLDEN_RATIO * draws.addTo(Pair.key(first, second), 1)) % 1 * mix.total();
    for (PairKind kind : KINDS) {
      point -= mix.of(kind);
      if (point < 0) {
        return kind;
      }
    }
    return PairKind.UNKNOWN;
  }

  private KindTally look(Function<Evidence, KindTally> mixIn) {
    KindTally mix = mixIn.apply(own);
    if (mix.total() == 0) {
      all.forEach(other -> mix.add(mixIn.apply(other), 1));
    }
    return mix;
  }
}
