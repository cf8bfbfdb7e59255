package dev.perfplay.analysis.predict;

import dev.perfplay.analysis.predict.Crowd.Stretch;
import dev.perfplay.analysis.predict.Run.Evidence;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Says what fixes would gain in one recorded run. Not thread-safe. */
public final class Forecast {
  /** Fixes that touch less than this share of their threads' time are not worth a replay. */
  private static final double NEGLIGIBLE = 0.002;

  /** The pieces to replay in all, after which only fixes that could matter get a replay. */
  private static final long EFFORT = 200_000;

  /** A fix matters if it can change this share of the core time of the run. */
  private static final double MINOR = 0.02;

  /** With a smaller share of clean windows, most of a run's pace is a guess. */
  private static final double SETTLED = 0.25;

  private record Question(Int2ObjectMap<Fix> fixes, double cores) {}

  private record Gains(double speedup, double throughput) {}

  private final Run run;
  private final int roleCount;
  private final Map<Integer, List<Integer>> innerRoles;
  private final Transfers.Distance distance;
  private final Ending ending;
  private final Scheduler scheduler;
  private final double demand;

  /** By role: the crowds that use it, and their time. */
  private final List<List<Crowd>> users = new ArrayList<>();

  private final double[] involved;
  private final Map<Double, Schedule> baselines = new HashMap<>();
  private final Map<Question, Prediction> answers = new HashMap<>();
  private long effort;

  Forecast(
      Run run, int roleCount, Map<Integer, List<Integer>> innerRoles, Transfers.Distance distance) {
    this.distance = distance;
    this.innerRoles = innerRoles;
    this.run = run;
    this.roleCount = roleCount;
    ending = new Ending(run);
    scheduler = new Scheduler(run.pieces(), run.start());
    demand = Sums.of(run.pieces(), piece -> piece.work + piece.lost + piece.heldIdle);
    for (int role = 0; role <= roleCount; role++) {
      users.add(new ArrayList<>());
    }
    for (Crowd crowd : run.crowds()) {
      crowd.loads.keySet().forEach(role -> users.get(role).add(crowd));
    }
    involved = users.stream().mapToDouble(crowds -> Sums.of(crowds, Crowd::demand)).toArray();
  }

  /** The cores that the run had, or 0 if each thread had its own. */
  public int cores() {
    return Double.isInfinite(run.cores()) ? 0 : (int) run.cores();
  }

  /** How long one section of the role holds its lock on average, without the probes. */
  public double holdNanos(int role) {
    Load load = evidence(role).load;
    return Sums.ratio(load.hold, load.sections);
  }

  /** The core time that waiting, spinning and handing over cost the whole run at this role. */
  public double lostNanos(int role) {
    return evidence(role).load.lost;
  }

  /** How long a free lock took to fetch from another core, or 0 if the run does not show that. */
  public double transferNanos() {
    return distance.nanos();
  }

  /**
   * Whether that time changed much during the run, and locks changed hands often enough to care.
   */
  public boolean coresMoved() {
    return distance.changed();
  }

  /** The share of a server's cores that it left to other processes, which no gain includes. */
  public double leftToOthers() {
    return run.spare().usedByOthers();
  }

  /** Whether the run is a server's, and the JIT was at work for most of it. */
  public boolean isColdServer() {
    return run.server() && run.settledShare() < SETTLED;
  }

  /** What the figures for the role rest on. */
  public Basis basis(int role) {
    return evidence(role).basis;
  }

  /** The gain from making all of {@code fixes}, on the cores that the run had. */
  public Prediction predict(List<Fix> fixes) {
    return predict(fixes, 0);
  }

  /**
   * The gain from making all of {@code fixes}, against the unfixed program on as many cores.
   *
   * @param cores the number of cores, or 0 for those of the run
   */
  public Prediction predict(List<Fix> fixes, int cores) {
    Int2ObjectMap<Fix> byRole = new Int2ObjectOpenHashMap<>();
    for (Fix fix : fixes) {
      if (!fix.changesNothing() && evidence(fix.role()).load.sections > 0) {
        byRole.put(fix.role(), fix);
        if (fix.style() == Fix.Style.UNSHARES) {
          for (int inner : innerRoles.getOrDefault(fix.role(), List.of())) {
            // It is still taken, but by one thread.
            byRole.putIfAbsent(inner, new Fix(inner, fix.exclusiveShare(), Costs.FREE_LOCK));
          }
        }
      }
    }
    if (byRole.isEmpty()) {
      return Prediction.NONE;
    }
    return answers.computeIfAbsent(
        new Question(byRole, cores > 0 ? cores : run.cores()), this::answer);
  }

  private Evidence evidence(int role) {
    Evidence known = run.evidence().get(Objects.checkIndex(role, roleCount));
    return known == null ? new Evidence(role) : known;
  }

  /** A loss too small to measure is not known to be none, so the ranges leave room for it. */
  private Prediction answer(Question question) {
    Prediction measured = measuredAnswer(question);
    Collection<Fix> fixes = question.fixes.values();
    double hidden = Sums.of(fixes, fix -> evidence(fix.role()).hidden * (1 - fix.exclusiveShare()));
    double theirs = fixes.stream().mapToDouble(fix -> involved[fix.role()]).max().orElse(0);
    return Ranges.withRoomFor(measured, Sums.ratio(hidden, theirs), Sums.ratio(hidden, demand));
  }

  private Prediction measuredAnswer(Question question) {
    Collection<Fix> fixes = question.fixes.values();
    double cores = question.cores;
    double stake = Sums.of(fixes, fix -> stake(fix, cores));
    double theirShare = Sums.of(fixes, fix -> Sums.ratio(stake(fix, cores), involved[fix.role()]));
    if (theirShare < NEGLIGIBLE) {
      Estimate atMost = new Estimate(1, 1, 1 + theirShare);
      return new Prediction(atMost, atMost);
    }
    double error = Sums.of(fixes, fix -> evidence(fix.role()).error * stake(fix, cores)) / stake;
    double doublings = cores() == 0 ? 0 : Math.abs(Math.log(cores / run.cores()) / Math.log(2));
    Gains gains = effort > EFFORT && stake < MINOR * demand ? summed(question) : replayed(question);
    double fickle = Sums.of(fixes, fix -> evidence(fix.role()).fickle * stake(fix, cores)) / stake;
    return new Ranges(error, doublings, fickle).around(gains.speedup, gains.throughput);
  }

  /** The most core time that a fix can save or add. */
  private double stake(Fix fix, double cores) {
    Load load = evidence(fix.role()).load;
    double stake = load.lost + load.sections * Math.abs(fix.replacementNanos() - Costs.FREE_LOCK);
    if (cores > run.cores()) {
      double busy = cores * Sums.ratio(load.exclusive, involved[fix.role()]);
      stake += load.exclusive * busy;
    }
    return stake;
  }

  private Gains replayed(Question question) {
    Schedule before =
        baselines.computeIfAbsent(
            question.cores, cores -> replay(Int2ObjectMaps.emptyMap(), cores));
    Schedule after = replay(question.fixes, question.cores);
    double oldLength = ending.length(before);
    double newLength = ending.length(after);
    return new Gains(
        oldLength > 0 && newLength > 0 ? oldLength / newLength : 1,
        new Contenders(run, question.fixes.keySet()).gain(before, after));
  }

  /** The gains of a small fix, as if all core time were on the critical path. */
  private Gains summed(Question question) {
    List<Crowd> crowds =
        question
            .fixes
            .keySet()
            .intStream()
            .boxed()
            .flatMap(r -> users.get(r).stream())
            .distinct()
            .toList();
    double before =
        Sums.of(crowds, c -> c.demand(Int2ObjectMaps.emptyMap(), run.cores(), question.cores));
    double after = Sums.of(crowds, c -> c.demand(question.fixes, run.cores(), question.cores));
    double whole = Math.max(before, demand);
    return new Gains(whole / (whole - before + after), after > 0 ? before / after : 1);
  }

  private Schedule replay(Int2ObjectMap<Fix> fixes, double cores) {
    List<Stretch> stretches =
        run.crowds().stream().map(crowd -> crowd.stretch(fixes, run.cores(), cores)).toList();
    double[] demands = new double[run.pieces().size()];
    for (Piece piece : run.pieces()) {
      Stretch stretch = piece.crowd == null ? Stretch.NONE : stretches.get(piece.crowd.index);
      demands[piece.index] = stretch.demand(piece);
    }
    effort += demands.length;
    return scheduler.replay(demands, cores);
  }
}
