package dev.perfplay.analysis.predict;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What the threads of one group did in one window. All times are sums over the threads. */
final class Cell {
  /** Up to this share of the offer, threads with no CPU time are taken to have used theirs. */
  private static final double MOST_UNMETERED = 0.25;

  final Window window;
  final int group;
  final List<Piece> pieces = new ArrayList<>();

  double sections;
  double counted;
  private double unprobed;

  /** Its sites were not yet known to be shared, so its sections are a sample and give no pace. */
  boolean sampled;

  double offer;

  /** CPU time, or infinity if too much of it is unknown. */
  double cpu;

  double timed;
  double soloSections;
  double soloCpu;

  /** The CPU time that its sections would take at the pace of the solos around it. */
  double alone;

  double farFromLocks;
  double hold;
  double needlessWakeUps;
  private double knownCpu;
  private boolean anyUnmetered;
  private double unmeteredOffer;
  private double spin;
  private double handOvers;
  private double parks;
  private double outerHold;
  private double longHolds;

  /** The core time that the cell would take without the recorder, and the part lost to locks. */
  double demand;

  double lost;

  /** The most that timed waits and hand-overs could explain as loss. */
  double mostLost;

  /** The loss that was taken out of both, since the recorder made waiters park. */
  double tipped;

  /** The part of the work that is in proportion to the sections. */
  double cyclic;

  Cell(Window window, int group) {
    this.window = window;
    this.group = group;
  }

  void add(Piece piece) {
    Row row = piece.row;
    if (row != null && (pieces.isEmpty() || pieces.get(pieces.size() - 1).row != row)) {
      counted += (double) row.counted;
      unprobed += (double) row.unprobed;
      timed += (double) row.timed;
      spin += (double) row.spin;
      handOvers += (double) row.handOvers;
      parks += (double) row.parks;
      hold += (double) row.hold;
      outerHold += (double) row.outerHold;
      longHolds += (double) row.longHolds;
      needlessWakeUps += (double) row.needlessWakeUps;
      farFromLocks += row.farFromLocks();
      if (row.soloSections > 0 && row.soloCpu > 0) {
        soloSections += (double) row.soloSections;
        soloCpu += (double) row.soloCpu;
      }
    }
    pieces.add(piece);
    sections += piece.sections;
    offer += piece.offer;
    knownCpu += Math.max(0, piece.cpu);
    anyUnmetered |= piece.cpu < 0;
    unmeteredOffer += piece.cpu < 0 ? piece.offer : 0;
    boolean unknown = anyUnmetered && unmeteredOffer >= MOST_UNMETERED * offer;
    cpu = unknown ? Double.POSITIVE_INFINITY : knownCpu + unmeteredOffer;
  }

  /** The share of the offer in which there was another thread to lose time to. */
  double company() {
    return Sums.ratio(Sums.of(pieces, p -> p.offer * p.company), Sums.of(pieces, p -> p.offer));
  }

  /** The share of its sections that paid for being counted. */
  double probedShare() {
    return 1 - Sums.ratio(unprobed, counted);
  }

  /** The useful work by the timed sections: what is neither a wait nor a probe. */
  double timedWork(double probeNanos) {
    // Idle time is only spread over a segment, so a piece can come out below zero; sums cancel.
    double awake = Sums.of(pieces, piece -> piece.starved ? 0 : piece.runnable - piece.lockWaits);
    double unblocked = Math.max(0, awake) * (1 - window.pausedShare());
    double busy = Math.min(Math.min(unblocked, offer), Math.max(cpu - spin, cpu / 4));
    // Spins and wake-ups are guessed, and a lock that parks at once must not lose its holds to
    // them.
    double holding = Math.min(outerHold - heldIdle(), Math.min(unblocked, Math.min(offer, cpu)));
    return Math.max(Math.max(busy - wakes(), holding) - timed * probeNanos, busy / 8);
  }

  /** The CPU time that its timed waits took, from waiters and from those who woke them. */
  double burnt(double probeNanos) {
    return Sums.clamp(cpu - timedWork(probeNanos) - timed * probeNanos, 0, spin + wakes());
  }

  /** A long wait only needed waking if the waiter left its core. */
  private double wakes() {
    return Math.min(offCpu(), parks * Costs.WAKE);
  }

  /** How far its timed sections are believed. */
  double timedWeight() {
    return window.timed() ? window.quality() * (sampled ? Window.LAST_RESORT : 1) : 0;
  }

  double handOvers() {
    return handOvers;
  }

  /** The most that locks can have cost in a timed window. */
  double explicable(double probeNanos) {
    // Where taking the lock is slow, so are giving it back and fetching its data.
    double taking = Sums.ratio(spin, handOvers) - probeNanos;
    double each = Sums.clamp(taking, Costs.HAND_OVER_LIMIT, Costs.FAR_HAND_OVER_LIMIT);
    double transfers = handOvers * Math.max(0, each - probeNanos / 2);
    return explicableOffCpu() + spin + futileWakes() + transfers;
  }

  /** The most of the {@link #timedWork} that can really be the lock's doing. */
  double hiddenLockCosts() {
    return 2 * handOvers * Costs.HAND_OVER_LIMIT + parks * Costs.WAKE_LIMIT + futileWakes();
  }

  /** While a waiter sleeps, each release may wake it, only for the holder to barge back in. */
  private double futileWakes() {
    return Math.min(parkedWaits(), timed * Costs.WAKE_LIMIT);
  }

  /** The CPU time far from locks, less what futile wakes can have burnt while a lock was held. */
  double farWork() {
    double unexplained = farFromLocks - Math.min(futileWakes(), hold);
    return Math.max(unexplained, Math.min(farFromLocks, longHolds));
  }

  /** The part of the explicable loss in which a waiter can have left its core. */
  double explicableOffCpu() {
    return parkedWaits() + parks * Costs.WAKE_LIMIT;
  }

  private double parkedWaits() {
    double timedWaits = Math.max(0, Sums.of(pieces, piece -> piece.lockWaits) - spin);
    return timedWaits + Math.min(Sums.of(pieces, Piece::untimedWait), hold);
  }

  /** How much more it can have lost, if its work is too high by this share. */
  double hiddenLoss(double doubt) {
    return Sums.clamp(mostLost - lost, 0, doubt * Math.max(0, demand - lost) * company());
  }

  /** The offer that it is known not to have used. */
  double offCpu() {
    return Math.max(0, offer - cpu);
  }

  /**
   * Shares the work and the loss out among the pieces.
   *
   * @param progress a measure of the work that a piece got done
   */
  void settle(ToDoubleFunction<Piece> progress) {
    double total = Sums.of(pieces, progress);
    double shared = total > 0 ? Math.min(cyclic, demand - lost) : 0;
    double scale = Sums.ratio(demand, Sums.of(pieces, piece -> piece.offer));
    for (Piece piece : pieces) {
      piece.work = shared * Sums.ratio(progress.applyAsDouble(piece), total);
      piece.lost = Math.max(0, scale * piece.offer - piece.work);
    }
    double excess = Sums.of(pieces, piece -> piece.lost);
    for (Piece piece : pieces) {
      double share = Sums.ratio(piece.lost, excess);
      piece.work += share * (demand - lost - shared);
      piece.lost = share * lost;
    }
  }

  /** Takes a settled loss beyond {@code most} to have been no lock's doing. */
  void limitLoss(double most) {
    if (lost > most) {
      pieces.forEach(piece -> piece.takeLossForWork(1 - most / lost));
      lost = most;
    }
  }

  double heldIdle() {
    return Sums.of(pieces, piece -> piece.heldIdle);
  }

  /** The time in which a timed piece computed. */
  static double busy(Piece piece) {
    if (piece.cpu >= 0 && piece.row != null) {
      return piece.cpu
          * Math.max(0.25, 1 - Sums.ratio((double) piece.row.spin, (double) piece.row.cpu));
    }
    return piece.starved ? 0 : Math.max(0, piece.runnable - piece.lockWaits);
  }
}
