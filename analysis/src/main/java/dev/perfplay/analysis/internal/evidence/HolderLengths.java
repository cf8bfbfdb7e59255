package dev.perfplay.analysis.internal.evidence;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.timing.KindTally;

/**
 * How long the first section is in each kind of pair of two sites. Waiting goes with that length,
 * so many short readers must not outvote the long writers behind which threads really queue.
 */
final class HolderLengths {
  private final KindTally pairs = new KindTally();
  private final KindTally lengths = new KindTally();

  /** An instruction is taken for a nanosecond. */
  void add(PairKind kind, Hold holder) {
    pairs.add(kind, 1);
    lengths.add(kind, Math.max(1, holder.length) + (double) holder.idleNanos);
  }

  /** Turns a mix of pairs into one of waiting, with the same total. */
  KindTally weigh(KindTally mix) {
    if (pairs.total() == 0 || mix.total() == 0) {
      return mix;
    }
    KindTally needless = new KindTally();
    for (PairKind kind : PairKind.values()) {
      needless.add(kind, kind.isUlcp() ? mix.of(kind) * meanOf(kind) : 0);
    }
    // Instructions miss much of what a writer costs, so a conflict never counts for less.
    double conflict =
        Math.max(meanOf(PairKind.TRUE_CONFLICT), needless.total() / Math.max(1e-9, mix.ulcps()));
    KindTally waiting = new KindTally().add(needless, 1);
    waiting.add(PairKind.TRUE_CONFLICT, mix.of(PairKind.TRUE_CONFLICT) * conflict);
    return new KindTally().add(waiting, mix.total() / waiting.total());
  }

  private double meanOf(PairKind kind) {
    return pairs.of(kind) > 0 ? lengths.of(kind) / pairs.of(kind) : lengths.total() / pairs.total();
  }
}
