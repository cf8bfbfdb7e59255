package dev.perfplay.analysis.predict;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Takes the pace of a group's thread on its own to that of its threads side by side. Windows are
 * compared with the solos around them, since the pace drifts and early solos are the most frequent.
 */
record SoloCorrection(List<Cell> cells, double probeNanos) {
  /** Threads that share caches and memory are slower than one alone, even without a lock. */
  private static final double SHARED_MEMORY = 1.015;

  /** The same for threads that allocate, and so stream through the cache that they share. */
  private static final double SHARED_HEAP = 1.06;

  /** Where timed sections show more than this, the lock is likelier to blame than the hardware. */
  private static final double MOST_CROWDING = 1.15;

  /** A solo can also come out slow, since the other threads' pause disturbs the machine. */
  private static final double LEAST_CROWDING = 0.97;

  /** Long spins and the edges of windows make this much of any work look far from its locks. */
  private static final double SPURIOUS_FAR_SHARE = 0.1;

  /** A sign of bursts is fully believed once it is this much past its threshold. */
  private static final double CLEAR_SIGN = 0.2;

  /** The weight of a window with one thread: a last resort, however long that thread ran alone. */
  private static final double ALONE = 1e-8;

  /**
   * What to multiply solo times by, since threads side by side are slower even with no lock. Timed
   * sections bound that from above, and from below once all that a lock can cost is taken off.
   */
  double factor() {
    double solo = perTimedSection(cell -> cell.alone);
    ToDoubleFunction<Cell> work = cell -> cell.timedWork(probeNanos);
    double timed = perTimedSection(work);
    // Timing windows are short, and a few lucky ones must not pass for the pace of the run.
    double doubt = new Trend(cells, SoloCorrection::sideBySide, work, cell -> cell.alone).scatter();
    double most = (timed * (1 + Ranges.COVERAGE * doubt) + probeNanos / 2) / solo;
    double least = (timed - probeNanos / 2 - perTimedSection(Cell::hiddenLockCosts)) / solo;
    boolean allocates =
        cells.stream().filter(c -> c.window.pause > 0 && c.company() > 0).count() > 1;
    double usual = Math.min(allocates ? SHARED_HEAP : SHARED_MEMORY, leftByHandOvers());
    double crowding = Math.min(most, Sums.clamp(least, usual, MOST_CROWDING));
    return Math.max(crowding, forBursts(timed / solo));
  }

  /**
   * The most crowding that the counted pace has room for, once its hand-overs are paid. In a short
   * cycle, the usual allowance would swallow all that they cost.
   */
  private double leftByHandOvers() {
    double counted = perCountedSection(cell -> Math.min(cell.cpu, cell.offer));
    double handOvers = Costs.LEAST_HAND_OVER * perTimedSection(Cell::handOvers);
    return counted > 0 && handOvers > 0
        ? Math.max(LEAST_CROWDING, (counted - handOvers) / perCountedSection(cell -> cell.alone))
        : MOST_CROWDING;
  }

  private double perCountedSection(ToDoubleFunction<Cell> amount) {
    ToDoubleFunction<Cell> weight =
        cell -> cell.window.countsOnly() ? cell.window.quality() * together(cell) : 0;
    return new Trend(cells, weight, amount, cell -> cell.sections).mean();
  }

  /**
   * Where threads lock in bursts, solos see the bursts and miss the work between them. It takes two
   * signs: timed sections are too slow for crowding, and much CPU time was spent far from any lock.
   */
  private double forBursts(double timedOverSolo) {
    double far = Sums.of(cells, cell -> sideBySide(cell) * cell.farWork());
    double work = Sums.of(cells, cell -> sideBySide(cell) * cell.timedWork(probeNanos));
    double farShare = Sums.ratio(far, work);
    double belief =
        Sums.clamp((timedOverSolo - MOST_CROWDING) / CLEAR_SIGN, 0, 1)
            * Sums.clamp((farShare - SPURIOUS_FAR_SHARE) / CLEAR_SIGN, 0, 1);
    return belief == 0 ? 0 : 1 + belief * Math.min(timedOverSolo - 1, farShare * timedOverSolo);
  }

  private double perTimedSection(ToDoubleFunction<Cell> amount) {
    return new Trend(cells, SoloCorrection::sideBySide, amount, cell -> cell.sections).mean();
  }

  /** How far the cell shows timed threads together, and not one that sets up or warms up. */
  private static double sideBySide(Cell cell) {
    return cell.timedWeight() * together(cell);
  }

  private static double together(Cell cell) {
    return Math.max(ALONE, Math.pow(cell.company(), 4));
  }
}
