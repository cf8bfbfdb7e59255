package dev.perfplay.analysis.predict;

import dev.perfplay.trace.WindowKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Threads that mostly lock at the same site, and so presumably run the same loop. Divides the core
 * time on offer to them into useful work and loss.
 */
final class Group {
  /** Probes that take less than this share of the work leave a timed window's pace its own. */
  private static final double LIGHT_PROBES = 0.03;

  /** A window's work by its neighbours' pace is believed up to this many times its core time. */
  private static final double MOST_UNDISTURBED = 3;

  /** Slow solos can put a window's work this far above its CPU time, to offset the fast ones. */
  private static final double MOST_BY_CHANCE = 1.25;

  final List<Cell> cells;
  private final double probeNanos;
  private final boolean hasCounts;
  private final Trend cycle;
  private final double correction;

  /** The part of the cycle that is the recorder's. */
  private final double counting;

  private final Basis basis;

  /** Estimates the cells, which are in order of time, and settles their pieces. */
  Group(List<Cell> cells, MeasuredCosts costs, SpareCores spare) {
    this.cells = cells;
    probeNanos = costs.timing();
    hasCounts = cells.stream().anyMatch(cell -> cell.window.countsOnly() && cell.sections > 0);
    if (hasCounts) {
      markSampled();
    }
    Trend solo = new Trend(cells, c -> c.window.steadiness(), c -> c.soloCpu, c -> c.soloSections);
    Trend timed =
        new Trend(cells, Cell::timedWeight, c -> c.timedWork(probeNanos), c -> c.sections);
    basis = solo.known() ? Basis.SOLO : timed.known() ? Basis.TIMED : Basis.NONE;
    cycle = solo.known() ? solo : timed;
    for (int i = 0; i < cells.size(); i++) {
      cells.get(i).alone = cells.get(i).sections * solo.at(i);
    }
    if (!timed.known()) {
      correction = 1;
    } else {
      correction = solo.known() ? new SoloCorrection(cells, probeNanos).factor() : roomFor(timed);
    }
    counting = solo.known() ? Math.min(costs.counting(), solo.mean() / 4) : 0;
    if (cycle.known()) {
      measure(spare);
      CountingEffect.undo(cells);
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

  /** Counting begins somewhere in the first cell that has a count. */
  private void markSampled() {
    for (Cell cell : cells) {
      cell.sampled = true;
      if (cell.counted > 0) {
        return;
      }
    }
  }

  /**
   * The part of the timed pace that counted windows had the CPU time for, once their waiters have
   * burnt theirs. Probes that seldom run are cold, and cost more than the recorder measured.
   */
  private double roomFor(Trend timed) {
    double cpu = 0;
    double work = 0;
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      if (cell.window.countsOnly() && cell.sections > 0 && Double.isFinite(cell.cpu)) {
        cpu += cell.window.quality() * cell.cpu;
        work += cell.window.quality() * cell.sections * timed.at(i);
      }
    }
    Trend burnt =
        new Trend(
            cells,
            c -> timesItself(c) && Double.isFinite(c.cpu) ? c.timedWeight() : 0,
            c -> c.burnt(probeNanos),
            c -> c.cpu);
    double room = cpu * (1 - burnt.mean());
    return work > room ? room / work : 1;
  }

  private static double poolShare(Piece piece) {
    return piece.thread.periodic ? 0 : piece.offer;
  }

  Basis basis() {
    return basis;
  }

  /** The share of the time in timed windows that was neither a probe nor a wait. */
  double unprobed() {
    double probes = Sums.of(cells, cell -> cell.timedWeight() * cell.timed * probeNanos);
    double rest =
        Sums.of(cells, cell -> cell.timedWeight() * (cell.timedWork(probeNanos) + cell.heldIdle()));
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
    // The parts of the run differ by the cycle's own error too.
    double spread =
        Math.max(cycle.error() * Sums.ratio(sampled, work), Unsteadiness.of(cells, this::trust));
    return Math.hypot(spread, Math.min(0.4, Sums.ratio(blur * sections, work)));
  }

  /** Whether the cell's own timed sections say how much it lost. */
  boolean timesItself(Cell cell) {
    return cell.window.timed()
        && (!hasCounts
            || (basis != Basis.SOLO && cell.timed * probeNanos < LIGHT_PROBES * cell.offer));
  }

  /** How far the cell's pace is the program's own. */
  private double trust(Cell cell) {
    return cell.window.countsOnly() || timesItself(cell) ? cell.window.quality() : 0;
  }

  /** Takes each cell at its word. Noise can make a loss negative, and is left to cancel out. */
  private void measure(SpareCores spare) {
    double stolen = 1 - Math.min(offCpuForLocks(), spare.share());
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      if (timesItself(cell)) {
        cell.cyclic = cell.timedWork(probeNanos);
        cell.demand = Math.max(cell.cyclic, cell.offer - cell.timed * probeNanos);
      } else {
        double probes = Math.min(cell.sections * counting, Math.min(cell.cpu, cell.offer) / 4);
        double paid = probes * cell.probedShare();
        double work = cell.sections * cycle.at(i) * correction - probes;
        cell.cyclic = Math.min(work, MOST_BY_CHANCE * cell.cpu - paid);
        cell.demand = cell.offer - paid;
      }
      double most = cell.demand * cell.company();
      double other = (timesItself(cell) ? 1 - spare.share() : stolen) * cell.offCpu();
      cell.lost = Sums.clamp(cell.demand - cell.cyclic - other, -most, most);
    }
  }

  /** The share of the time off the CPU that long waits explain. Other processes took the rest. */
  private double offCpuForLocks() {
    double seen = new Trend(cells, this::trust, Cell::offCpu, c -> c.offer).mean();
    double explained =
        new Trend(cells, Cell::timedWeight, Cell::explicableOffCpu, c -> c.offer).mean();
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
      cell.cyclic = Math.min(cell.sections * (cycle.at(i) * correction - counting), most);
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
        new Trend(cells, Cell::timedWeight, c -> c.explicable(probeNanos), c -> c.sections);
    Trend perOffer =
        new Trend(cells, Cell::timedWeight, c -> c.explicable(probeNanos), c -> c.offer);
    double measured = Sums.of(cells, cell -> cell.lost);
    double explicable = 0;
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      double most =
          timesItself(cell)
              ? cell.explicable(probeNanos)
              : Math.max(perSection.at(i) * cell.sections, perOffer.at(i) * cell.demand);
      explicable += most;
      cell.mostLost = most;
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
            cells, Cell::timedWeight, c -> c.needlessWakeUps, c -> c.hold + c.needlessWakeUps);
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
