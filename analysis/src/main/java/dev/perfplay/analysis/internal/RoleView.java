package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Histogram;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.internal.remedy.LockSort;
import dev.perfplay.analysis.internal.remedy.Pollers;
import dev.perfplay.analysis.internal.remedy.RoleEvidence;
import dev.perfplay.analysis.internal.remedy.Situation;
import dev.perfplay.analysis.internal.timing.Durations;
import dev.perfplay.analysis.internal.timing.KindTally;
import dev.perfplay.analysis.internal.timing.SiteTimes;
import dev.perfplay.analysis.internal.timing.Waits;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One role over some of the runs analysed: its figures, and the situation to find remedies for. */
final class RoleView {
  /** With about this many timed waits, they say as much about the kinds as the pairs do. */
  private static final double FEW_WAITS = 10;

  private final Symbols symbols;
  private final int index;
  private final int[] sites;
  private final List<RunTotals> runs;
  final KindTally pairs = new KindTally();
  final KindTally waiting = new KindTally();
  private @Nullable RoleEvidence evidence;

  RoleView(Symbols symbols, int index, int[] sites, List<RunTotals> runs) {
    this.symbols = symbols;
    this.index = index;
    this.sites = sites;
    this.runs = runs;
    for (RunTotals run : runs) {
      pairs.add(run.role(index).pairs, 1);
      waiting.add(run.role(index).waiting, 1);
    }
  }

  int index() {
    return index;
  }

  IntStream sites() {
    return Arrays.stream(sites);
  }

  RoleView in(RunTotals run) {
    return runs.size() == 1 ? this : new RoleView(symbols, index, sites, List.of(run));
  }

  RoleEvidence evidence() {
    if (evidence == null) {
      evidence =
          new RoleEvidence(
              symbols, sites, runs.stream().map(run -> run.survey.evidence()).toList());
    }
    return evidence;
  }

  /** The sum of a count over its sites and runs. */
  long sum(ToLongFunction<SiteTimes> count) {
    return runs.stream()
        .flatMap(run -> Arrays.stream(sites).mapToObj(run::times))
        .mapToLong(count)
        .sum();
  }

  long timedWaits() {
    return sum(times -> times.waits.count());
  }

  int threads() {
    int most = 0;
    for (RunTotals run : runs) {
      BitSet threads = new BitSet();
      Arrays.stream(sites).forEach(site -> threads.or(run.times(site).threads));
      most = Math.max(most, threads.cardinality());
    }
    return most;
  }

  LockSort lock() {
    long sections = Math.max(1, sum(times -> times.observed));
    return LockSort.of(lockName(), (double) sum(times -> times.readSide) / (double) sections);
  }

  /** The mean length of a section, in the run where it is shortest. */
  double holdNanos(List<Run> all) {
    return all.stream()
        .mapToDouble(run -> run.forecast.holdNanos(index))
        .filter(nanos -> nanos > 0)
        .min()
        .orElse(0);
  }

  /** The core time that the mean section lost. */
  double lossNanos(List<Run> all) {
    double lost = all.stream().mapToDouble(run -> run.forecast.lostNanos(index)).sum();
    return lost / Math.max(1, Arrays.stream(sites).mapToLong(this::sectionsAt).sum());
  }

  private String lockName() {
    return runs.stream()
        .flatMap(run -> Arrays.stream(sites).mapToObj(run::times))
        .filter(times -> times.lockName != 0)
        .max(Comparator.comparingLong(times -> times.waits.totalNanos()))
        .map(times -> symbols.name(times.lockName))
        .orElse("");
  }

  Histogram histogram(Function<SiteTimes, Durations> durations) {
    Durations.Merger merger = new Durations.Merger();
    for (RunTotals run : runs) {
      for (int site : sites) {
        merger.add(durations.apply(run.times(site)), run.scale.ofTimes(site));
      }
    }
    return merger.histogram();
  }

  /** Those behind the most waiting first. */
  List<LockSite> lockSites() {
    Map<Integer, Double> waited = new HashMap<>();
    Map<Integer, Double> caused = new HashMap<>();
    charges()
        .forEach(
            charge -> {
              waited.merge(charge.waiterSite(), charge.nanos().total(), Double::sum);
              caused.merge(charge.holderSite(), charge.nanos().total(), Double::sum);
            });
    return Arrays.stream(sites)
        .mapToObj(
            site ->
                new LockSite(
                    symbols.site(site),
                    sectionsAt(site),
                    evidence().known(site),
                    Math.round(scaled(site, times -> times.holds.totalNanos())),
                    Math.round(waited.getOrDefault(site, 0.0)),
                    Math.round(caused.getOrDefault(site, 0.0)),
                    evidence().namesAt(site, false),
                    evidence().namesAt(site, true)))
        .sorted(
            Comparator.comparingLong(LockSite::causedWaitNanos)
                .thenComparingLong(LockSite::waitNanos)
                .thenComparingLong(LockSite::sections)
                .reversed())
        .toList();
  }

  List<Finding.Blame> blame() {
    Map<List<List<Site>>, KindTally> byStacks = new LinkedHashMap<>();
    charges()
        .forEach(
            c ->
                byStacks
                    .computeIfAbsent(
                        List.of(
                            Stacks.of(symbols, c.holderSite(), c.holderStack()),
                            Stacks.of(symbols, c.waiterSite(), c.waiterStack())),
                        unused -> new KindTally())
                    .add(c.nanos(), 1));
    return byStacks.entrySet().stream()
        .map(e -> new Finding.Blame(e.getKey().get(0), e.getKey().get(1), e.getValue().asWaiting()))
        .sorted(
            Comparator.comparingLong((Finding.Blame blame) -> blame.waiting().nanos()).reversed())
        .toList();
  }

  List<Finding.StretchedTimeout> stretchedTimeouts() {
    List<Finding.StretchedTimeout> stretched = new ArrayList<>();
    for (int site : sites) {
      long waits = Math.round(scaled(site, times -> times.stretchedWaits));
      runs.stream()
          .map(run -> run.times(site))
          .filter(times -> times.stretchedWaits > 0)
          .max(Comparator.comparingLong(times -> times.stretchedWorst))
          .map(
              t ->
                  new Finding.StretchedTimeout(
                      symbols.site(site), waits, t.stretchedTimeout, t.stretchedWorst))
          .ifPresent(stretched::add);
    }
    return stretched;
  }

  /** For each site that polls, the run in which it wasted most. */
  List<Finding.Polling> polling() {
    List<Finding.Polling> polling = new ArrayList<>();
    for (int site : sites) {
      runs.stream()
          .filter(run -> run.times(site).repeats > 0)
          .flatMap(
              run ->
                  Pollers.at(
                      site,
                      evidence(),
                      run.times(site),
                      run.scale.sections(site),
                      run.scale.ofTimes(site))
                      .stream())
          .max(Comparator.comparingLong(Finding.Polling::wastedCpuNanos))
          .ifPresent(polling::add);
    }
    return polling;
  }

  /** The share of each kind: by waiting, and by pairs too where few waits were timed. */
  KindTally kinds() {
    boolean estimated = runs.stream().anyMatch(RunTotals::isEstimated);
    double waits = (double) timedWaits();
    double trust = waiting.total() == 0 ? 0 : estimated ? waits / (waits + FEW_WAITS) : 1;
    KindTally kinds = new KindTally().add(waiting, trust == 0 ? 0 : trust / waiting.total());
    return kinds.add(pairs, pairs.total() == 0 ? 0 : (1 - trust) / pairs.total());
  }

  Situation situation(double holdNanos, double lossNanos, double transferNanos) {
    Map<Integer, Situation.Traffic> traffic = new HashMap<>();
    double all = Arrays.stream(sites).mapToDouble(s -> scaled(s, t -> t.holds.totalNanos())).sum();
    for (int site : sites) {
      double held = scaled(site, times -> times.holds.totalNanos());
      double idle = Math.min(held, scaled(site, times -> times.idleNanos));
      traffic.put(
          site,
          new Situation.Traffic(
              sectionsAt(site),
              held > 0 ? held / all : 0,
              held > 0 ? idle / held : 0,
              held + scaled(site, times -> times.waits.totalNanos())));
    }
    return new Situation(
        lock(),
        evidence(),
        kinds(),
        pairs,
        traffic,
        holdNanos,
        lossNanos,
        transferNanos,
        sum(times -> times.conditionWaits) > 0,
        sum(times -> times.failedAttempts),
        polling(),
        runs.stream()
            .noneMatch(run -> run.survey.info().text(TraceInfo.RECORDER).equals("native")));
  }

  private long sectionsAt(int site) {
    return runs.stream().mapToLong(run -> run.scale.sections(site)).sum();
  }

  private Stream<Waits.Charge> charges() {
    return runs.stream().flatMap(run -> run.role(index).charges.stream());
  }

  private double scaled(int site, ToLongFunction<SiteTimes> amount) {
    return runs.stream()
        .mapToDouble(run -> (double) amount.applyAsLong(run.times(site)) * run.scale.ofTimes(site))
        .sum();
  }
}
