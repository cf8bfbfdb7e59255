package dev.perfplay.analysis.predict;

import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WindowKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The run as it would have been without the recorder.
 *
 * @param cores the cores that it had, or infinity
 * @param server whether its work comes from outside
 * @param settledShare the part of its time in which no JIT slowed it
 * @param evidence by role, for those that any group used
 */
record Run(
    List<Timeline> threads,
    List<Piece> pieces,
    List<Crowd> crowds,
    Map<Integer, Evidence> evidence,
    long start,
    long end,
    double cores,
    boolean server,
    SpareCores spare,
    double settledShare) {

  /** The error of times that were taken with every access being recorded. */
  private static final double COMPLETE_ERROR = 0.25;

  /** What the run says about one role. */
  static final class Evidence {
    final Load load;
    Basis basis = Basis.NONE;

    /** The relative error in the work of the group that lost most to the role. */
    double error;

    /** The share of the loss that another run might avoid, by spinning where this one parked. */
    double fickle;

    /** The further loss that the error in the work can hide, and that timed waits would allow. */
    double hidden;

    private double mostLost = -1;

    Evidence(int role) {
      load = new Load(role);
    }
  }

  private record Place(Window window, int key) {}

  static Run of(
      List<Timeline> threads, List<Window> windows, Roles roles, TraceInfo info, boolean server) {
    long given = info.number(TraceInfo.CORES, 0);
    double cores = given > 0 ? given : Double.POSITIVE_INFINITY;
    MeasuredCosts costs = MeasuredCosts.of(info);
    double probeNanos = costs.timing();
    List<Piece> pieces = Cutter.cut(threads, windows);
    CoreShare.assign(pieces, windows, cores, threads.size());
    boolean adaptive = info.text(TraceInfo.RECORDER).equals("jvm");
    boolean slowed =
        probeNanos > 0 && windows.stream().allMatch(window -> window.kind == WindowKind.COMPLETE);

    Map<Place, Crowd> crowds = new LinkedHashMap<>();
    Map<Integer, Evidence> evidence = new HashMap<>();
    Collection<List<Cell>> groups = cellsByGroup(pieces);
    SpareCores spare = SpareCores.of(groups, info, server);
    for (List<Cell> cells : groups) {
      Group group = new Group(cells, costs, spare);
      Profile profile = new Profile(group, roles, probeNanos);
      int mainRole = profile.mainRole();
      double error = slowed ? Math.max(COMPLETE_ERROR, group.error()) : group.error();
      Crowd whole = new Crowd(-1, costs);
      for (Cell cell : cells) {
        var loads = profile.loads(cell, group.timesItself(cell));
        if (spare.areScarce()) {
          // Time off the cores is then mostly others' turn, so only timed waits count as loss.
          cell.limitLoss(Sums.of(loads, load -> load.lost));
        }
        shareOut(cell.hiddenLoss(Ranges.COVERAGE * error), loads, evidence);
        whole.add(cell, loads);
        crowds
            .computeIfAbsent(
                new Place(cell.window, mainRole), unused -> new Crowd(crowds.size(), costs))
            .add(cell, loads);
      }
      for (Load load : whole.loads.values()) {
        Evidence known = evidence.computeIfAbsent(load.role, Evidence::new);
        known.load.add(load, 1);
        if (load.lost > known.mostLost) {
          known.mostLost = load.lost;
          known.basis = group.basis();
          known.error = error;
          boolean spinnable = adaptive && load.hold < Costs.LONGEST_SPIN * load.sections;
          known.fickle = spinnable ? group.parkedShare() : 0;
        }
      }
    }
    place(crowds, pieces);
    long start = windows.get(0).start;
    long end = windows.get(windows.size() - 1).end;
    double settled =
        Sums.ratio(
            Sums.of(windows, w -> w.quality() * (double) w.length()), (double) (end - start));
    return new Run(
        threads,
        pieces,
        List.copyOf(crowds.values()),
        evidence,
        start,
        end,
        cores,
        server,
        spare,
        adaptive ? settled : 1);
  }

  private static void shareOut(
      double hidden, Collection<Load> claims, Map<Integer, Evidence> evidence) {
    double blame = Sums.of(claims, claim -> claim.lost);
    for (Load claim : claims) {
      evidence.computeIfAbsent(claim.role, Evidence::new).hidden +=
          hidden * Sums.ratio(claim.lost, blame);
    }
  }

  private static Collection<List<Cell>> cellsByGroup(List<Piece> pieces) {
    Map<Place, Cell> cells = new LinkedHashMap<>();
    for (Piece piece : pieces) {
      cells
          .computeIfAbsent(
              new Place(piece.window, piece.group), place -> new Cell(place.window, place.key))
          .add(piece);
    }
    Map<Window, List<Cell>> byWindow = new HashMap<>();
    Map<Integer, List<Cell>> byGroup = new TreeMap<>();
    for (Cell cell : cells.values()) {
      byWindow.computeIfAbsent(cell.window, unused -> new ArrayList<>()).add(cell);
      if (cell.group != Row.NO_GROUP) {
        byGroup.computeIfAbsent(cell.group, unused -> new ArrayList<>()).add(cell);
      }
    }
    byWindow.values().forEach(Run::passOnUnusedOffers);
    byGroup.values().forEach(list -> list.sort(Comparator.comparingLong(c -> c.window.start)));
    return byGroup.values();
  }

  /** A core that a parked waiter left to another thread was not lost. */
  private static void passOnUnusedOffers(List<Cell> cells) {
    List<Cell> known = cells.stream().filter(cell -> Double.isFinite(cell.cpu)).toList();
    double taken = Sums.of(known, cell -> Math.max(0, cell.cpu - cell.offer));
    double left = Sums.of(known, cell -> Math.max(0, cell.offer - cell.cpu));
    double moved = Math.min(taken, left);
    for (Cell cell : known) {
      double change =
          moved * Sums.ratio(cell.cpu - cell.offer, cell.cpu > cell.offer ? taken : left);
      for (Piece piece : cell.pieces) {
        piece.work *= 1 + Sums.ratio(change, cell.offer);
      }
      cell.offer += change;
    }
  }

  private static void place(Map<Place, Crowd> crowds, List<Piece> pieces) {
    Map<Window, double[]> presence = new HashMap<>();
    for (Piece piece : pieces) {
      double[] sums = presence.computeIfAbsent(piece.window, unused -> new double[2]);
      double present = piece.runnable + piece.heldIdle;
      sums[0] += piece.takesLocks() ? present : 0;
      sums[1] += present;
    }
    crowds.forEach(
        (place, crowd) -> {
          double[] sums = presence.getOrDefault(place.window, new double[2]);
          crowd.place(sums[0], sums[1]);
        });
  }
}
