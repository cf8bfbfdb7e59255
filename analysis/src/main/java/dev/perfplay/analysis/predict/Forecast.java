package dev.perfplay.analysis.predict;

import dev.perfplay.analysis.predict.Crowd.Stretch;
import dev.perfplay.analysis.predict.Run.Evidence;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Says what fixes would gain in one recorded run. Not thread-safe. */
public final class Forecast {
  /** Fixes that touch less than this share of their threads' time are not worth a replay. */
  private static final double NEGLIGIBLE = 0.002;

  /** The pieces to replay in all, after which only fixes that could matter get a replay. */
  private static final long EFFORT = 4_000_000;

  private static final double MINOR = 0.02;

  private record Question(Int2ObjectMap<Fix> fixes, double cores) {}

  private final Run run;
  private final int roleCount;
  private final Ending ending;
  private final Scheduler scheduler;
  private final double[] involved;
  private final Map<Double, Outcome> baselines = new HashMap<>();
  private final Map<Question, Prediction> answers = new HashMap<>();
  private long effort;

  Forecast(Run run, int roleCount) {
    this.run = run;
    this.roleCount = roleCount;
    ending = new Ending(run);
    scheduler = new Scheduler(run.pieces(), run.start());
    involved = new double[roleCount + 1];
    for (Crowd crowd : run.crowds()) {
      crowd.loads.keySet().forEach(role -> involved[role] += crowd.demand());
    }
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

  private Prediction answer(Question question) {
    double stake = Sums.of(question.fixes.values(), fix -> stake(fix, question.cores));
    if (stake < (effort < EFFORT ? NEGLIGIBLE : MINOR)) {
      Estimate atMost = new Estimate(1, 1, 1 + stake);
      return new Prediction(atMost, atMost);
    }
    Outcome before =
        baselines.computeIfAbsent(
            question.cores, cores -> replay(Int2ObjectMaps.emptyMap(), cores));
    Outcome after = replay(question.fixes, question.cores);
    double oldLength = ending.length(before.schedule());
    double newLength = ending.length(after.schedule());
    double speedup = oldLength > 0 && newLength > 0 ? oldLength / newLength : 1;
    double throughput = new Contenders(run, question.fixes.keySet()).gain(before, after);
    double error =
        Sums.ratio(
            Sums.of(
                question.fixes.values(), f -> evidence(f.role()).error * stake(f, question.cores)),
            stake);
    double doublings = cores() == 0 ? 0 : Math.log(question.cores / run.cores()) / Math.log(2);
    return Ranges.around(speedup, throughput, error, Math.abs(doublings));
  }

  /** The most that a fix can change, as a share of the time of the threads that use the role. */
  private double stake(Fix fix, double cores) {
    Load load = evidence(fix.role()).load;
    double change = load.lost + load.sections * Math.abs(fix.replacementNanos() - Costs.FREE_LOCK);
    if (cores > run.cores()) {
      change +=
          load.exclusive * Math.min(1, cores * Sums.ratio(load.exclusive, involved[fix.role()]));
    }
    return Sums.ratio(change, involved[fix.role()]);
  }

  private Outcome replay(Int2ObjectMap<Fix> fixes, double cores) {
    List<Stretch> stretches =
        run.crowds().stream().map(crowd -> crowd.stretch(fixes, run.cores(), cores)).toList();
    double[] demands = new double[run.pieces().size()];
    for (Piece piece : run.pieces()) {
      Stretch stretch = piece.crowd == null ? Stretch.NONE : stretches.get(piece.crowd.index);
      demands[piece.index] = stretch.demand(piece);
    }
    effort += demands.length;
    return new Outcome(demands, scheduler.replay(demands, cores));
  }
}
