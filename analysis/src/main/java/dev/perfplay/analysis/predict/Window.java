package dev.perfplay.analysis.predict;

import dev.perfplay.trace.WindowKind;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.List;

/** One window of the recording, or several that were merged. */
final class Window {
  /** The weight of a disturbed window: it counts only where there is nothing better. */
  static final double LAST_RESORT = 0.002;

  /** The share of a core for compilers at which a window's weight halves. */
  private static final double BUSY_COMPILER = 0.15;

  /** A compiler's CPU time is booked in slices, so a shorter window can miss all of it. */
  private static final long SHORTEST_METERED = 20_000_000;

  final long start;
  long end;
  WindowKind kind;
  boolean disturbed;
  long pause;
  long recorderCpu;
  boolean hasThreadCpu;

  /** Tallies by group, then by site. */
  final Int2ObjectMap<Int2ObjectMap<Tally>> tallies = new Int2ObjectOpenHashMap<>(2);

  /** The window that took this one in, or itself. */
  Window merged = this;

  /** The cores that compilers kept busy both before and after it, if it is short. */
  private double stolenAround;

  Window(long start, WindowKind kind, boolean disturbed) {
    this.start = start;
    this.end = start;
    this.kind = kind;
    this.disturbed = disturbed;
  }

  /** Keeps a short window in the midst of compiling from passing for the only clean one. */
  static void judgeByNeighbours(List<Window> windows) {
    int previous = -1;
    for (int next = 0; next < windows.size(); next++) {
      if (windows.get(next).length() >= SHORTEST_METERED) {
        if (previous >= 0) {
          double stolen =
              Math.min(windows.get(previous).stolenCores(), windows.get(next).stolenCores());
          windows.subList(previous + 1, next).forEach(between -> between.stolenAround = stolen);
        }
        previous = next;
      }
    }
  }

  long length() {
    return end - start;
  }

  boolean timed() {
    return kind == WindowKind.TIMING || kind == WindowKind.COMPLETE;
  }

  boolean countsOnly() {
    return kind == WindowKind.COUNT || kind == WindowKind.THINNED;
  }

  /** The share of the window in which the collector had stopped the program. */
  double pausedShare() {
    return pause == 0 ? 0 : Math.min(0.95, (double) pause / Math.max(1, length()));
  }

  /** The cores that compilers and the recorder kept busy. */
  double stolenCores() {
    return (double) recorderCpu / Math.max(1, length());
  }

  /** The weight of a figure that does not depend on having all the cores. */
  double steadiness() {
    return disturbed ? LAST_RESORT : 1;
  }

  /** How far the window shows the program as it is in the long run, from 0 to 1. */
  double quality() {
    double stolen = Math.max(stolenCores(), stolenAround) / BUSY_COMPILER;
    return steadiness() / (1 + stolen * stolen * stolen * stolen);
  }

  void add(int group, int site, Tally tally) {
    tallies
        .computeIfAbsent(group, unused -> new Int2ObjectOpenHashMap<>(2))
        .computeIfAbsent(site, unused -> new Tally())
        .add(tally, 1);
  }

  int tallyCount() {
    return tallies.values().stream().mapToInt(Int2ObjectMap::size).sum();
  }

  /** Takes in the next window. A mix of kinds has good counts, but no pace of its own. */
  void absorb(Window next) {
    if (kind != next.kind) {
      disturbed |= !countsOnly() || !next.countsOnly();
      kind = WindowKind.THINNED;
    }
    disturbed |= next.disturbed;
    end = next.end;
    pause += next.pause;
    recorderCpu += next.recorderCpu;
    hasThreadCpu &= next.hasThreadCpu;
    next.tallies.forEach((group, sites) -> sites.forEach((site, tally) -> add(group, site, tally)));
    next.merged = this;
  }
}
