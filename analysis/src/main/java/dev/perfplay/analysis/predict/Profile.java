package dev.perfplay.analysis.predict;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A group's timed sections over the whole run, which say what its counted sections were like. */
final class Profile {
  private final Roles roles;
  private final double probeNanos;
  private final double unprobed;
  private final Int2ObjectMap<Tally> bySite = new Int2ObjectOpenHashMap<>();

  /** For each origin, what one counted section puts on each role. */
  private final Int2ObjectMap<List<Load>> perSection = new Int2ObjectOpenHashMap<>();

  Profile(Group group, Roles roles, double probeNanos) {
    this.roles = roles;
    this.probeNanos = probeNanos;
    unprobed = group.unprobed();
    Int2ObjectMap<Tally> byOrigin = new Int2ObjectOpenHashMap<>();
    for (Cell cell : group.cells) {
      double weight = cell.window.quality();
      tallies(cell)
          .forEach(
              (site, tally) -> {
                bySite.computeIfAbsent(site, unused -> new Tally()).add(tally, weight);
                byOrigin
                    .computeIfAbsent(roles.origin(site), unused -> new Tally())
                    .add(tally, weight);
              });
    }
    bySite.forEach(
        (site, tally) -> {
          Tally all = byOrigin.get(roles.origin(site));
          double share =
              all.timed > 0 ? tally.timed / all.timed : Sums.ratio(tally.sampled, all.sampled);
          if (share > 0) {
            Load load = load(site, share, Sums.ratio(tally.blame(probeNanos), all.timed));
            perSection.computeIfAbsent(roles.origin(site), unused -> new ArrayList<>()).add(load);
          }
        });
  }

  /** The role that made the group wait most. */
  int mainRole() {
    Int2ObjectMap<Load> loads = new Int2ObjectOpenHashMap<>();
    bySite.forEach((site, tally) -> add(loads, load(site, 0, tally.blame(probeNanos)), 1));
    return loads.values().stream()
        .max((a, b) -> Double.compare(a.lost, b.lost))
        .map(load -> load.role)
        .orElse(0);
  }

  /** The cell's loads, each with a claim to its loss. */
  Collection<Load> loads(Cell cell, boolean timesItself) {
    Int2ObjectMap<Load> loads = new Int2ObjectOpenHashMap<>();
    for (Int2ObjectMap.Entry<Tally> entry : tallies(cell).int2ObjectEntrySet()) {
      int site = entry.getIntKey();
      Tally tally = entry.getValue();
      if (timesItself) {
        add(loads, load(site, tally.timed, tally.blame(probeNanos)), 1);
      } else if (tally.counted > 0) {
        for (Load load : perSection.getOrDefault(roles.origin(site), List.of())) {
          add(loads, load, tally.counted);
        }
      }
    }
    if (cell.lost > 0 && Sums.of(loads.values(), load -> load.lost) == 0) {
      // The wait outlasted the window, so its site was booked in a later one.
      bySite.forEach((site, tally) -> add(loads, load(site, 0, tally.blame(probeNanos)), 1));
    }
    return loads.values();
  }

  private Load load(int site, double sections, double blame) {
    Tally tally = bySite.get(site);
    Load load = new Load(roles.of(site));
    load.sections = sections;
    load.onMonitors = sections * Sums.ratio(tally.monitorHandOvers, tally.handOvers);
    load.hold = sections * tally.meanHold(probeNanos, unprobed);
    load.exclusive = load.hold * tally.collisionRate();
    load.lost = blame;
    return load;
  }

  private static void add(Int2ObjectMap<Load> loads, Load load, double times) {
    if (load.sections > 0 || load.lost > 0) {
      Load sum = loads.computeIfAbsent(load.role, Load::new);
      sum.sections += times * load.sections;
      sum.onMonitors += times * load.onMonitors;
      sum.hold += times * load.hold;
      sum.exclusive += times * load.exclusive;
      sum.lost += times * load.lost;
    }
  }

  private static Int2ObjectMap<Tally> tallies(Cell cell) {
    return cell.window.tallies.getOrDefault(cell.group, Int2ObjectMaps.emptyMap());
  }
}
