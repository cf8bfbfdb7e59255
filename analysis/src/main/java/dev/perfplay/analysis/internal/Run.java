package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Group;
import dev.perfplay.analysis.ReplaySummary;
import dev.perfplay.analysis.RunResult;
import dev.perfplay.analysis.RunSummary;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.analysis.internal.virtual.UlcpFreeReplay;
import dev.perfplay.analysis.predict.Fix;
import dev.perfplay.analysis.predict.Forecast;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.List;

/** One trace, read and replayed. */
final class Run {
  final String label;
  final RunTotals totals;
  final Forecast forecast;
  final ReplaySummary replay;
  private final Symbols symbols;
  private final int cores;
  private final Long2LongOpenHashMap gains;
  private final double replayScale;

  Run(
      int number,
      RunTotals totals,
      Symbols symbols,
      UlcpFreeReplay steps,
      Forecast forecast,
      int cores) {
    String given = totals.survey.info().text(TraceInfo.LABEL);
    this.label = given.isEmpty() ? "run " + number : given;
    this.totals = totals;
    this.symbols = symbols;
    this.forecast = forecast;
    this.cores = cores;
    UlcpFreeReplay.Result result = steps.finish(totals.mixes::draw);
    long wall = totals.wallNanos();
    gains = result.gains();
    replayScale =
        totals.isEstimated() ? (double) wall / (double) Math.max(1, result.replayedNanos()) : 1;
    long degradation = Math.min(wall, Math.round((double) result.degradationNanos() * replayScale));
    Fusion fusion = new Fusion();
    addPairsTo(fusion);
    long gained = fusion.groups().stream().mapToLong(Group::gainNanos).sum();
    replay =
        new ReplaySummary(wall, wall - degradation, degradation, Math.max(0, gained - degradation));
  }

  void addPairsTo(Fusion fusion) {
    totals.pairsBySites.forEach(
        (key, pairs) -> {
          if (pairs.ulcps() > 0) {
            fusion.add(
                symbols.site(Pair.firstOf(key)),
                symbols.site(Pair.secondOf(key)),
                pairs.ulcps(),
                (double) gains.get(key.longValue()) * replayScale);
          }
        });
  }

  /** The gain from the fixes, on the cores that the user asked for. */
  Gain gain(List<Fix> fixes) {
    return gain(fixes, cores);
  }

  Gain gain(List<Fix> fixes, int coreCount) {
    return Gain.of(forecast.predict(fixes, coreCount), totals.isEstimated());
  }

  /** The cores to predict for, or 0 if each thread has its own. */
  private int cores() {
    return cores > 0 ? cores : forecast.cores();
  }

  RunSummary summary() {
    TraceInfo info = totals.survey.info();
    return new RunSummary(
        totals.wallNanos(),
        totals.survey.threads().count(),
        totals.scale.allSections(),
        info.complete(),
        totals.isEstimated(),
        forecast.cores(),
        cores(),
        info.flag(TraceInfo.ATTACHED),
        info.text(TraceInfo.RECORDER),
        info.text(TraceInfo.COMMAND));
  }

  RunResult result(Estimate prediction) {
    RunSummary summary = summary();
    double wall = (double) Math.max(1, replay.originalNanos());
    long wastedPerThread = replay.wastedNanos() / Math.max(1, summary.threads());
    return new RunResult(
        label,
        summary,
        totals.allPairs().asPairs(),
        replay,
        prediction,
        (double) replay.degradationNanos() / wall,
        wastedPerThread,
        (double) wastedPerThread / wall);
  }
}
