package dev.perfplay.analysis.internal.timing;

import dev.perfplay.analysis.PairCounts;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Waiting;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An amount, such as pairs or nanoseconds of waiting, split by the kind of pair behind it. */
public final class KindTally {
  private static final PairKind[] KINDS = PairKind.values();

  private final double[] byKind = new double[KINDS.length];
  private double unclassified;

  /** Without a kind, the amount waits for {@link #resolve}. */
  public void add(@Nullable PairKind kind, double amount) {
    if (kind == null) {
      unclassified += amount;
    } else {
      byKind[kind.ordinal()] += amount;
    }
  }

  public KindTally add(KindTally other, double scale) {
    for (int i = 0; i < byKind.length; i++) {
      byKind[i] += other.byKind[i] * scale;
    }
    unclassified += other.unclassified * scale;
    return this;
  }

  /** A scaled copy in which the amounts without a kind are split as the mix is. */
  public KindTally resolve(Supplier<KindTally> mix, double scale) {
    KindTally resolved = new KindTally().add(this, scale);
    resolved.unclassified = 0;
    if (unclassified > 0) {
      KindTally kinds = mix.get();
      if (kinds.total() > 0) {
        resolved.add(kinds, unclassified * scale / kinds.total());
      } else {
        resolved.add(PairKind.UNKNOWN, unclassified * scale);
      }
    }
    return resolved;
  }

  public double of(PairKind kind) {
    return byKind[kind.ordinal()];
  }

  public double total() {
    double total = unclassified;
    for (double amount : byKind) {
      total += amount;
    }
    return total;
  }

  public double share(PairKind kind) {
    double total = total();
    return total == 0 ? 0 : of(kind) / total;
  }

  /** The amount for which the lock was unnecessary. */
  public double ulcps() {
    return Arrays.stream(KINDS).filter(PairKind::isUlcp).mapToDouble(this::of).sum();
  }

  /** The kind with the greatest amount; of two equal ones, the more cautious. */
  public PairKind greatest() {
    PairKind greatest = KINDS[0];
    for (PairKind kind : KINDS) {
      greatest = of(kind) >= of(greatest) ? kind : greatest;
    }
    return greatest;
  }

  public PairCounts asPairs() {
    long[] n = Arrays.stream(byKind).mapToLong(Math::round).toArray();
    return new PairCounts(n[0], n[1], n[2], n[3], n[4], n[5]);
  }

  public Waiting asWaiting() {
    long needless = Math.round(ulcps());
    long known = Math.round(ulcps() + of(PairKind.TRUE_CONFLICT));
    return new Waiting(needless, known - needless, Math.max(0, Math.round(total()) - known));
  }
}
