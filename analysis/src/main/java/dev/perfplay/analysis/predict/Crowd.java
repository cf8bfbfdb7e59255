package dev.perfplay.analysis.predict;

import dev.perfplay.analysis.predict.Queueing.Station;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * The threads that queue for the same locks in one window. A queueing model, fitted to the loss
 * that they had, says what they would lose after a fix or on other cores.
 */
final class Crowd {
  /** The model needs somebody to wait for. */
  private static final double FEWEST = 1.1;

  /** Real sections vary less than the model's, and so queue as if they were this much shorter. */
  private static final double REGULARITY = 0.75;

  /** What a piece's work, loss and pauses are multiplied by. */
  record Stretch(double work, double lost, double paused) {
    static final Stretch NONE = new Stretch(1, 1, 1);

    double demand(Piece piece) {
      return work * piece.work + lost * piece.lost + paused * piece.paused;
    }
  }

  final int index;
  final Int2ObjectMap<Load> loads = new Int2ObjectOpenHashMap<>(4);
  private final MeasuredCosts costs;
  private double work;
  private double lost;
  private double heldIdle;
  private double present;
  private double crowding;

  /** The mean number of its threads that were not idle, and its share of all runnable threads. */
  private double threads;

  private double coreShare;

  Crowd(int index, MeasuredCosts costs) {
    this.index = index;
    this.costs = costs;
  }

  void add(Cell cell, Collection<Load> claims) {
    double blame = Sums.of(claims, load -> load.lost);
    for (Load claim : claims) {
      loads.computeIfAbsent(claim.role, Load::new).add(claim, Sums.ratio(cell.lost, blame));
    }
    for (Piece piece : cell.pieces) {
      if (blame == 0) {
        piece.takeLossForWork(1);
      }
      piece.crowd = this;
      work += piece.work;
      lost += piece.lost;
      heldIdle += piece.heldIdle;
      present += piece.runnable + piece.heldIdle;
      crowding += (piece.runnable + piece.heldIdle) * piece.lockers;
    }
  }

  /**
   * Sets the crowd's size against the rest of its window.
   *
   * @param locking the time for which threads that take locks were not idle
   * @param all the same for all threads
   */
  void place(double locking, double all) {
    threads = Math.max(1, Sums.ratio(crowding, locking));
    coreShare = Math.min(1, Sums.ratio(present, all));
  }

  double demand() {
    return work + lost + heldIdle;
  }

  /** Its time in all, with the effect of {@link #stretch}. */
  double demand(Int2ObjectMap<Fix> fixes, double had, double cores) {
    Stretch stretch = stretch(fixes, had, cores);
    return stretch.work * work + stretch.lost * lost + heldIdle;
  }

  /** The effect of {@code fixes}, by role, in a run that had {@code had} cores and gets others. */
  Stretch stretch(Int2ObjectMap<Fix> fixes, double had, double cores) {
    if (work + heldIdle <= 0 || (cores == had && !isTouchedBy(fixes))) {
      return Stretch.NONE;
    }
    double newWork = work;
    double relief = 0;
    for (Load load : loads.values()) {
      Fix fix = fixes.get(load.role);
      if (fix != null) {
        double unlocked = fix.style() == Fix.Style.SHORTENS ? 0 : 1 - fix.exclusiveShare();
        // Where a lock is cheaper than usual, so is the atomic instruction of its replacement.
        double lock = Sums.clamp(fix.replacementNanos(), costs.freeLockOf(load), Costs.FREE_LOCK);
        double saved = unlocked * load.sections * lock;
        newWork += load.sections * fix.replacementNanos() - Math.min(saved, load.hold / 2);
        relief += load.lost * (1 - fix.exclusiveShare());
      }
    }
    newWork = Math.max(newWork, work / 2);
    double count = lost > 0 ? Math.max(threads, FEWEST) : threads;
    double oldCores = lost > 0 ? Math.max(had * coreShare, FEWEST) : had * coreShare;
    double newCores = cores == had ? oldCores : cores * coreShare;
    double before = concurrency(count, oldCores, work);
    double after = concurrency(count, newCores, newWork);
    double oldTime = Math.max((work + lost) / oldCores, (work + lost + heldIdle) / count);
    // A lock that another lock or a lack of cores kept quiet has not shown what it costs.
    double unseen = Sums.clamp(relief / (0.05 * work + lost + 1), 0, 1);
    if (cores > had) {
      unseen = Math.max(unseen, 1 - Sums.ratio(before - 1, after - 1));
    }
    double newTime = time(fixes, before, oldTime, after, newWork + heldIdle, unseen);
    double newLost =
        Math.max(0, Math.min(newCores * newTime, count * newTime - heldIdle) - newWork);
    if (cores == had) {
      // What the next lock costs is a guess, which may use up a gain but is no sign of a slow-down.
      newLost = Math.min(newLost, lost);
    }
    double kept = Math.min(newLost, lost);
    return new Stretch(
        work > 0 ? (newWork + newLost - kept) / work : 1,
        Sums.ratio(kept, lost),
        Math.min(count, newCores) / Math.min(count, oldCores));
  }

  private boolean isTouchedBy(Int2ObjectMap<Fix> fixes) {
    return loads.keySet().intStream().anyMatch(fixes::containsKey);
  }

  /** How many threads would be in their cycle at once if there were no locks. */
  private double concurrency(double count, double cores, double cpu) {
    return cpu > 0 ? Math.min(count, cores * (cpu + heldIdle) / cpu) : count;
  }

  private double time(
      Int2ObjectMap<Fix> fixes,
      double before,
      double oldTime,
      double after,
      double unhindered,
      double unseen) {
    double waits = Math.max(0, before * oldTime - work - heldIdle);
    List<Station> stations = new ArrayList<>(loads.size());
    double busiest = 0;

    for (Load load : loads.values()) {
      double wait = waits * Sums.ratio(load.lost, lost);
      double fitted = wait > 0 ? Queueing.service(before, wait, before * oldTime) : 0;
      // Probes and pre-emption lengthen timed holds, but no lock was held for more than the run.
      double hold = Math.min(load.exclusive, Math.min(oldTime, work + heldIdle));
      double transfers = load.sections * Costs.TRANSFER * Sums.ratio(load.exclusive, load.hold);
      double expected = REGULARITY * hold + transfers;
      double service = fitted + unseen * Math.max(0, expected - fitted);
      Fix fix = fixes.get(load.role);
      double share = fix == null ? 1 : fix.exclusiveShare();
      stations.add(
          fix != null && fix.style() == Fix.Style.SHORTENS
              ? new Station(shortened(service, hold, transfers, share), 1)
              : new Station(service, share));
      busiest = Math.max(busiest, share * hold);
    }
    return Math.max(busiest, Queueing.cycle(after, unhindered, stations) / after);
  }

  /**
   * The service time of a lock of which {@code share} remains. What exceeds the hold is the cost of
   * collisions, which thin out in step with the hold; a loss goes with the square of the service.
   */
  private static double shortened(double service, double hold, double transfers, double share) {

    double overhead = Math.max(0, service - hold);
    return share * Math.min(service, hold)
        + Math.max(overhead * Math.sqrt(share), Math.min(overhead, transfers));
  }
}
