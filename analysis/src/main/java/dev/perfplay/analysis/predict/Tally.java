package dev.perfplay.analysis.predict;

/** Sums over the sections of one site. */
final class Tally {
  /** Sections by the recorder's count. */
  double counted;

  /** Sections with events, whether or not their times mean anything. */
  double sampled;

  double timed;
  double waits;
  double handOvers;
  double monitorHandOvers;

  /** The time for which {@link #holds} of the sections held their lock. */
  double hold;

  double holds;

  /** Sections that followed another thread's at this site, and those that it would exclude. */
  double meetings;

  double collisions;

  void add(Tally other, double weight) {
    counted += weight * other.counted;
    sampled += weight * other.sampled;
    timed += weight * other.timed;
    waits += weight * other.waits;
    handOvers += weight * other.handOvers;
    monitorHandOvers += weight * other.monitorHandOvers;
    hold += weight * other.hold;
    holds += weight * other.holds;
    meetings += weight * other.meetings;
    collisions += weight * other.collisions;
  }

  /**
   * The mean hold without the probes: half of its own, and all those of the sections inside it.
   *
   * @param unprobed the share of the timed threads' busy time that was not probes
   */
  double meanHold(double probeNanos, double unprobed) {
    double mean = Sums.ratio(hold, holds);
    return Math.max(Math.min(mean - probeNanos / 2, mean * unprobed), mean / 8);
  }

  /**
   * The chance that two threads here want the same lock: 1 for a global lock, 1/n for n stripes.
   */
  double collisionRate() {
    return meetings > 0 ? collisions / meetings : handOvers > 0 ? 1 : 0;
  }

  /** The site's claim to a loss. A timed wait includes about half of the probes' cost. */
  double blame(double probeNanos) {
    return Math.max(waits - handOvers * probeNanos / 2, waits / 4) + handOvers * Costs.TRANSFER;
  }
}
