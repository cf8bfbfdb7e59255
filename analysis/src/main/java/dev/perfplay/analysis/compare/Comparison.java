package dev.perfplay.analysis.compare;

import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.compare.Change.Status;
import dev.perfplay.analysis.compare.Snapshot.Lock;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;

/** What a change did to a program's locks, and to its speed. */
public record Comparison(Snapshot before, Snapshot after, List<Change> changes) {
  public static Comparison of(Snapshot before, Snapshot after) {
    List<Change> changes =
        LockMatcher.match(before.locks(), after.locks()).stream()
            .sorted(
                Comparator.comparing(Change::status)
                    .thenComparingInt(change -> change.latest().rank()))
            .toList();
    return new Comparison(before, after, changes);
  }

  /** The gain that the earlier report promised for the locks that went or got better. */
  public Estimate predicted() {
    List<Lock> fixed =
        changes.stream()
            .filter(change -> change.status() == Status.GONE || change.status() == Status.BETTER)
            .map(change -> Objects.requireNonNull(change.before()))
            .toList();
    if (fixed.size() <= 1) {
      return fixed.isEmpty() ? Estimate.NO_GAIN : fixed.get(0).speedup();
    }
    Estimate all = before.prediction();
    if (before.locks().stream()
        .allMatch(lock -> lock.minor() || lock.remedy() == Remedy.NONE || fixed.contains(lock))) {
      return all;
    }
    // Gains do not add up: some fixes give at least what the best does, and at most what all do.
    Estimate best =
        fixed.stream()
            .map(Lock::speedup)
            .max(Comparator.comparingDouble(Estimate::value))
            .orElseThrow();
    double product =
        fixed.stream().mapToDouble(lock -> lock.speedup().value()).reduce(1, (a, b) -> a * b);
    return new Estimate(
        Math.max(best.value(), Math.min(product, all.value())),
        best.low(),
        Math.max(best.high(), all.high()));
  }

  /** How much shorter the later run was. Empty if either is a window, or was cut short. */
  public OptionalDouble obtained() {
    return before.whole() && after.whole() && after.meanWallNanos() > 0
        ? OptionalDouble.of((double) before.meanWallNanos() / after.meanWallNanos())
        : OptionalDouble.empty();
  }

  /** The most that fixing a new or worse lock would gain; 1 if there is none. For a gate. */
  public double worstSpeedup() {
    return changes.stream()
        .filter(change -> change.status() == Status.NEW || change.status() == Status.WORSE)
        .mapToDouble(change -> change.latest().speedup().value())
        .max()
        .orElse(1);
  }
}
