package dev.perfplay.replay;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * What every thread does in a replay, whatever the schedule. Steps are numbered in their recorded
 * order, and each column below has one entry for each step.
 */
final class Script {
  static final int NO_STEP = -1;

  /** One thread's steps. */
  record Lane(String name, IntArrayList steps) {}

  final List<Action> action = new ArrayList<>();
  final IntArrayList lane = new IntArrayList();
  final IntArrayList subject = new IntArrayList();
  final IntArrayList site = new IntArrayList();
  final LongArrayList value = new LongArrayList();

  /** The nanoseconds of work before the step. */
  final LongArrayList work = new LongArrayList();

  /** The nanoseconds that the step takes to wake, if it has to wait. */
  final LongArrayList handOff = new LongArrayList();

  final List<Lane> lanes = new ArrayList<>();
  final List<Hold> holds = new ArrayList<>();
  final Cells cells = new Cells();

  /** From forks, ends and signals. Every replay keeps this order. */
  final Edges threadOrder = new Edges();

  /** From each release to the acquires that it let in. */
  final Edges lockOrder = new Edges();

  final Symbols symbols;
  int locks;
  long recordedNanos;

  Script(Symbols symbols) {
    this.symbols = symbols;
  }

  int steps() {
    return action.size();
  }

  int add(int inLane, Action what, long workNanos, int atSite) {
    int step = steps();
    action.add(what);
    lane.add(inLane);
    work.add(workNanos);
    site.add(atSite);
    subject.add(0);
    value.add(0);
    handOff.add(0);
    lanes.get(inLane).steps.add(step);
    return step;
  }

  Hold hold(int step) {
    return holds.get(subject.getInt(step));
  }

  String threadOf(int step) {
    return lanes.get(lane.getInt(step)).name;
  }

  /** For a message: " at SITE", or nothing if the step has no site. */
  String at(int step) {
    Site where = symbols.site(site.getInt(step));
    return where.equals(Site.UNKNOWN) ? "" : " at " + where;
  }
}
