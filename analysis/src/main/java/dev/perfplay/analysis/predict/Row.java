package dev.perfplay.analysis.predict;

/** What one thread did in one window. */
final class Row {
  static final int NO_GROUP = -1;

  Window window;
  int group;
  long counted;

  /** The part of those that paid nothing for being counted. */
  long unprobed;

  long timed;

  /** CPU time, or -1 if the recorder gave none. */
  long cpu = -1;

  long lockWaits;

  /** How far into a timed window it first asked for a lock, if the window before was untimed. */
  long lateStart;

  /** The part of the waits that probably burnt CPU. */
  long spin;

  /** The most CPU time that its timed sections, their waits and the short gaps can have taken. */
  long nearLocks;

  /** The time for which a lock lay free for it to wake, where it would have spun unrecorded. */
  long needlessWakeUps;

  long handOvers;
  long parks;
  long hold;

  /** The part of {@link #hold} in sections that lay inside no other, less their waits for locks. */
  long outerHold;

  /** The part of that in sections so long that a solo would miss them. */
  long longHolds;

  long soloSections;
  long soloCpu;

  Row(Window window, int group) {
    this.window = window;
    this.group = group;
  }

  long sections() {
    return Math.max(counted, timed);
  }

  /** The least CPU time that it can have spent in long stretches without a lock. */
  double farFromLocks() {
    if (timed == 0) {
      return counted > 0 ? 0 : Math.max(0, cpu - Costs.LONGEST_SPIN);
    }
    return Math.max(0, cpu - Costs.LONGEST_SPIN - (double) nearLocks * sections() / timed);
  }

  void absorb(Row next) {
    if (next.sections() > sections() || group == NO_GROUP) {
      group = next.group;
    }
    counted += next.counted;
    unprobed += next.unprobed;
    timed += next.timed;
    cpu = cpu < 0 ? next.cpu : cpu + Math.max(0, next.cpu);
    lockWaits += next.lockWaits;
    spin += next.spin;
    nearLocks += next.nearLocks;
    needlessWakeUps += next.needlessWakeUps;
    handOvers += next.handOvers;
    parks += next.parks;
    hold += next.hold;
    outerHold += next.outerHold;
    longHolds += next.longHolds;
    soloSections += next.soloSections;
    soloCpu += next.soloCpu;
  }
}
