package dev.perfplay.analysis.predict;

import dev.perfplay.trace.WindowKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Threads that mostly lock at the same site, and so presumably run the same loop. Divides the core
 * time on offer to them into useful work and loss.
 */
final class Group {
  /** Probes that take less than this share of the work leave a timed window's pace its own. */
  private static final double LIGHT_PROBES = 0.03;

  /** Threads that share caches and memory are slower than one alone, even without a lock. */
  private static final double SHARED_MEMORY = 1.015;

  /** The same for threads that allocate, and so stream through the cache that they share. */
  private static final double SHARED_HEAP = 1.06;

  /** Where timed sections show more than this, the lock is likelier to blame than the hardware. */
  private static final double MOST_CROWDING = 1.15;

  /** Long spins and the edges of windows make this much of any work look far from its locks. */
  private static final double SPURIOUS_FAR_SHARE = 0.1;

  /** A sign of bursts is fully believed once it is this much past its threshold. */
  private static final double CLEAR_SIGN = 0.2;

  /** The weight of a window with one thread: a last resort, however long that thread ran alone. */
  private static final double ALONE = 1e-8;

  /** A window's work by its neighbours' pace is believed up to this many times its core time. */
  private static final double MOST_UNDISTURBED = 3;

  final List<Cell> cells;
  private final double probeNanos;
  private final boolean hasCounts;
  private final Trend cycle;
  private final double correction;
  private final Basis basis;

  /** Estimates the cells, which are in order of time, and settles their pieces. */
  Group(List<Cell> cells, double probeNanos) {
    this.cells = cells;
    this.probeNanos = probeNanos;
    hasCounts = cells.stream().anyMatch(cell -> cell.window.countsOnly() && cell.sections > 0);
    Trend solo = new Trend(cells, c -> c.window.steadiness(), c -> c.soloCpu, c -> c.soloSections);
    Trend timed =
        new Trend(cells, Group::timedWeight, c -> c.timedWork(probeNanos), c -> c.sections);
    basis = solo.known() ? Basis.SOLO : timed.known() ? Basis.TIMED : Basis.NONE;
    cycle = solo.known() ? solo : timed;
    correction = solo.known() && timed.known() ? correction(solo.mean()) : 1;
    if (cycle.known()) {
      measure();
      fillIn();
      cap();
      restoreSpinning();
    } else {
      cells.forEach(cell -> cell.demand = cell.offer);
    }
    boolean pooled = sharesOneSupplyOfWork();
    for (Cell cell : cells) {
      cell.settle(pooled ? Group::poolShare : timesItself(cell) ? Cell::busy : p -> p.sections);
    }
  }

  private static double poolShare(Piece piece) {
    return piece.thread.periodic ? 0 : piece.offer;
  }

  Basis basis() {
    return basis;
  }

  /** The share of the time in timed windows that was neither a probe nor a wait. */
  double unprobed() {
    double probes = Sums.of(cells, cell -> timedWeight(cell) * cell.timed * probeNanos);
    double rest =
        Sums.of(cells, cell -> timedWeight(cell) * (cell.timedWork(probeNanos) + cell.heldIdle()));
    return 1 - Sums.ratio(probes, probes + rest);
  }

  /** The share of the loss in which waiters left their cores. */
  double parkedShare() {
    return Sums.ratio(
        Sums.of(cells, cell -> trust(cell) * Sums.clamp(cell.offCpu() - cell.tipped, 0, cell.lost)),
        Sums.of(cells, cell -> trust(cell) * cell.lost));
  }

  /** The relative error to expect in the useful work. */
  double error() {
    double work = Sums.of(cells, cell -> cell.demand - cell.lost);
    double sampled = Sums.of(cells, cell -> timesItself(cell) ? 0 : cell.demand - cell.lost);
    double sections = Sums.of(cells, cell -> cell.sections);
    double blur = basis == Basis.SOLO ? Costs.FREE_LOCK : probeNanos / 2;
    return Math.hypot(
        cycle.error() * Sums.ratio(sampled, work),
        Math.min(0.4, Sums.ratio(blur * sections, work)));
  }

  /** Whether the cell's own timed sections say how much it lost. */
  boolean timesItself(Cell cell) {
    return cell.window.timed()
        && (!hasCounts
            || (basis != Basis.SOLO && cell.timed * probeNanos < LIGHT_PROBES * cell.offer));
  }

  /**
   * What to multiply solo times by, since threads side by side are slower even with no lock. Timed
   * sections bound that from above, and from below once all that a lock can cost is taken off.
   */
  private double correction(double solo) {
    double timed = perTimedSection(cell -> cell.timedWork(probeNanos));
    double most = (timed + probeNanos / 2) / solo;
    double least = (timed - probeNanos / 2 - perTimedSection(Cell::hiddenLockCosts)) / solo;
    boolean allocates =
        cells.stream().filter(c -> c.window.pause > 0 && c.company() > 0).count() > 1;
    double usual = allocates ? SHARED_HEAP : SHARED_MEMORY;
    double crowding = Math.min(most, Sums.clamp(least, usual, MOST_CROWDING));
    return Math.max(crowding, forBursts(timed / solo));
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
    return new Trend(cells, Group::sideBySide, amount, cell -> cell.sections).mean();
  }

  /** How far the cell shows timed threads together, and not one that sets up or warms up. */
  private static double sideBySide(Cell cell) {
    return timedWeight(cell) * Math.max(ALONE, Math.pow(cell.company(), 4));
  }

  private static double timedWeight(Cell cell) {
    return cell.window.timed() ? cell.window.quality() : 0;
  }

  /** How far the cell's pace is the program's own. */
  private double trust(Cell cell) {
    return cell.window.countsOnly() || timesItself(cell) ? cell.window.quality() : 0;
  }

  /** Takes each cell at its word. Noise can make a loss negative, and is left to cancel out. */
  private void measure() {
    double stolen = 1 - offCpuForLocks();
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      if (timesItself(cell)) {
        cell.cyclic = cell.timedWork(probeNanos);
        cell.demand = Math.max(cell.cyclic, cell.offer - cell.timed * probeNanos);
      } else {
        cell.cyclic = Math.min(cell.sections * cycle.at(i) * correction, cell.cpu);
        cell.demand = cell.offer;
      }
      double most = cell.demand * cell.company();
      double other = timesItself(cell) ? 0 : stolen * cell.offCpu();
      cell.lost = Sums.clamp(cell.demand - cell.cyclic - other, -most, most);
    }
  }

  /** The share of the time off the CPU that long waits explain. Other processes took the rest. */
  private double offCpuForLocks() {
    double seen = new Trend(cells, this::trust, Cell::offCpu, c -> c.offer).mean();
    double explained =
        new Trend(cells, Group::timedWeight, Cell::explicableOffCpu, c -> c.offer).mean();
    // Long waits are few, so their timed sample is given the benefit of the doubt.
    return seen > 0 ? Math.min(1, 2 * explained / seen) : 1;
  }

  /** Gives the cells that the recorder or a compiler slowed the figures of their neighbours. */
  private void fillIn() {
    Trend lossRate = new Trend(cells, this::trust, c -> c.lost, c -> c.demand * c.company());
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      Window window = cell.window;
      double rate = Math.min(0.98, lossRate.at(i));
      double company = window.kind == WindowKind.SOLO ? 1 : cell.company();
      if (trust(cell) > 0 && !window.disturbed) {
        cell.lost = trust(cell) * cell.lost + (1 - trust(cell)) * rate * company * cell.demand;
        continue;
      }
      double most = MOST_UNDISTURBED * Math.max(cell.cpu, cell.offer);
      cell.cyclic = Math.min(cell.sections * cycle.at(i) * correction, most);
      double together = company * cell.cyclic / (1 - rate);
      // A thread on its own may be warming up, which it would do without the recorder too.
      // No probe slowed its long stretches either, which may hold sections that went uncounted.
      double unslowed = Math.max(cell.cyclic, window.timed() ? cell.farFromLocks : 0);
      double alone = window.countsOnly() ? cell.offer : Math.min(cell.offer, unslowed);
      cell.demand = together + (1 - company) * alone;
      cell.lost = rate * together;
    }
  }

  /** Holds the loss to what timed waits and hand-overs explain, so that noise promises no gain. */
  private void cap() {
    Trend perSection =
        new Trend(cells, Group::timedWeight, c -> c.explicable(probeNanos), c -> c.sections);
    Trend perOffer =
        new Trend(cells, Group::timedWeight, c -> c.explicable(probeNanos), c -> c.offer);
    double measured = Sums.of(cells, cell -> cell.lost);
    double explicable = 0;
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      double most =
          timesItself(cell)
              ? cell.explicable(probeNanos)
              : Math.max(perSection.at(i) * cell.sections, perOffer.at(i) * cell.demand);
      explicable += most;
      cell.lost = Sums.clamp(cell.lost, 0, 4 * most);
    }
    double kept = Sums.ratio(Math.min(measured, explicable), Sums.of(cells, cell -> cell.lost));
    cells.forEach(cell -> cell.lost *= Sums.clamp(kept, 0, 1));
  }

  /**
   * Takes out what needless wake-ups cost. They lengthen a lock's service: the loss goes with its
   * square, until the lock is always busy and the whole time goes with it.
   */
  private void restoreSpinning() {
    Trend waking =
        new Trend(
            cells, Group::timedWeight, c -> c.needlessWakeUps, c -> c.hold + c.needlessWakeUps);
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      double share = waking.at(i);
      cell.tipped = Math.min(cell.lost * share * (2 - share), cell.demand * share);
      cell.lost -= cell.tipped;
      cell.demand -= cell.tipped;
    }
  }

  /**
   * Whether the threads take their work from one supply, as in a pool: they all stop together. An
   * unfair lock gave some of them more, but after a fix the others would take it back.
   */
  private boolean sharesOneSupplyOfWork() {
    Map<Timeline, Long> stops = new HashMap<>();
    long first = Long.MAX_VALUE;
    for (Cell cell : cells) {
      for (Piece piece : cell.pieces) {
        if (piece.company > 0.5 && !piece.thread.periodic) {
          first = Math.min(first, piece.start);
          stops.put(piece.thread, piece.end);
        } else {
          stops.replace(piece.thread, piece.end);
        }
      }
    }
    long last = stops.values().stream().mapToLong(Long::longValue).max().orElse(0);
    double nearlyLast = last - 0.02 * (last - first);
    return stops.size() > 1
        && stops.entrySet().stream().allMatch(e -> !e.getKey().inStep && e.getValue() > nearlyLast);
  }
}
