package dev.perfplay.analysis.predict;

/** What one thread did in one window. */
final class Row {
  static final int NO_GROUP = -1;

  Window window;
  int group;
  long counted;
  long timed;

  /** CPU time, or -1 if the recorder gave none. */
  long cpu = -1;

  long lockWaits;

  /** The part of the waits that probably burnt CPU. */
  long spin;

  long handOvers;
  long parks;
  long hold;
  long soloSections;
  long soloCpu;

  Row(Window window, int group) {
    this.window = window;
    this.group = group;
  }

  long sections() {
    return Math.max(counted, timed);
  }

  void absorb(Row next) {
    if (next.sections() > sections() || group == NO_GROUP) {
      group = next.group;
    }
    counted += next.counted;
    timed += next.timed;
    cpu = cpu < 0 ? next.cpu : cpu + Math.max(0, next.cpu);
    lockWaits += next.lockWaits;
    spin += next.spin;
    handOvers += next.handOvers;
    parks += next.parks;
    hold += next.hold;
    soloSections += next.soloSections;
    soloCpu += next.soloCpu;
  }
}
