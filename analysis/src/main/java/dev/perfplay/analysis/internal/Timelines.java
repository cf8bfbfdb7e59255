package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.Timeline;
import dev.perfplay.analysis.internal.remedy.Remedies;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Window;
import dev.perfplay.analysis.internal.survey.Roles;
import dev.perfplay.analysis.internal.survey.Survey;
import dev.perfplay.analysis.internal.timing.ThreadTimes;
import dev.perfplay.analysis.internal.timing.Threads;
import dev.perfplay.analysis.internal.virtual.KeptReplay;
import dev.perfplay.analysis.internal.virtual.ReplayRules;
import dev.perfplay.analysis.internal.virtual.Treatment;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Makes the timeline of one trace. Its times count from the start of the span analysed. */
public final class Timelines implements KeptReplay.Observer {
  private final Symbols symbols;
  private final long origin;
  private final long end;
  private final Map<Site, Integer> rankOfSite = new HashMap<>();
  private final Map<Integer, Integer> siteIndexes = new LinkedHashMap<>();
  private final IntArrayList ranks = new IntArrayList();
  private final Map<Integer, SpanLane> recorded = new TreeMap<>();
  private final Map<Integer, SpanLane> fixed = new TreeMap<>();
  private final Threads threads;

  private Timelines(Survey survey, Symbols symbols, Report report, long cutAt) {
    this.symbols = symbols;
    this.origin = survey.from();
    this.end = Math.min(survey.to(), cutAt);
    this.threads = survey.threads();
    for (Finding finding : report.findings()) {
      finding.sites().forEach(site -> rankOfSite.put(site.site(), finding.rank()));
    }
    for (int number : threads.numbers().toArray()) {
      ThreadTimes thread = threads.get(number);
      if (thread.from <= end) {
        String name = threads.nameOf(number, symbols);
        long from = Math.max(0, thread.from - origin);
        long to = Math.min(thread.endIn(end), end) - origin;
        recorded.put(number, new SpanLane(number, name, from, to, ranks));
        fixed.put(number, new SpanLane(number, name, from, to, ranks));
      }
    }
  }

  public static Timeline of(Trace trace, AnalysisOptions options, Report report, int rank)
      throws IOException {
    Symbols symbols = new Symbols();
    Roles roles = new Roles(symbols);
    KeptReplay replay = new KeptReplay();
    Survey survey = Survey.of(trace, options, symbols, roles, replay, event -> {});
    List<int[]> roleSites = roles.all();
    RunTotals totals = new RunTotals(survey, symbols, roleSites, List.of(survey.evidence()));
    Timelines lanes = new Timelines(survey, symbols, report, replay.cutAt());
    Treatment[] treatments = new Treatment[symbols.siteCount()];
    Arrays.fill(treatments, Treatment.UNCHANGED);
    for (int index = 0; rank > 0 && index < roleSites.size(); index++) {
      int[] sites = roleSites.get(index);
      if (Arrays.stream(sites).anyMatch(site -> lanes.rankOf(site) == rank)) {
        RoleView role = new RoleView(symbols, index, sites, List.of(totals));
        Treatment treatment = treatment(report.findings().get(rank - 1).remedy(), role);
        Arrays.stream(sites).forEach(site -> treatments[site] = treatment);
      }
    }
    long saved =
        replay.replay(new ReplayRules(site -> treatments[site], totals.mixes::draw), lanes);
    long length = lanes.end - lanes.origin;
    lanes.fixed.values().forEach(lane -> lane.to = Math.min(lane.to, length - saved));
    return new Timeline(
        List.copyOf(lanes.recorded.values()),
        rank > 0 ? List.copyOf(lanes.fixed.values()) : List.of(),
        length,
        length - saved,
        lanes.siteIndexes.keySet().stream().map(symbols::site).toList(),
        survey.windows().timed().stream()
            .filter(window -> window.from < lanes.end)
            .map(
                w ->
                    new Timeline.Stretch(
                        w.from - lanes.origin, Math.min(w.to, lanes.end) - lanes.origin))
            .toList(),
        replay.cutAt() != Long.MAX_VALUE);
  }

  private static Treatment treatment(Remedy remedy, RoleView role) {
    return switch (remedy) {
      case REMOVE, SHARE, SPLIT, ATOMIC -> Treatment.ULCP_FREE;
      case PRIVATIZE, REPLACE -> new Treatment(false, 0);
      case NARROW ->
          Remedies.candidates(role.situation(0, 0, 0)).stream()
              .filter(candidate -> candidate.remedy() == remedy)
              .map(candidate -> new Treatment(false, candidate.exclusiveShare()))
              .findFirst()
              .orElse(Treatment.UNCHANGED);
      case NONE -> Treatment.UNCHANGED;
    };
  }

  @Override
  public void section(Hold hold, @Nullable PairKind waitKind, long offset) {
    int site = indexOf(hold.site);
    Timeline.State wait =
        waitKind == null || waitKind == PairKind.UNKNOWN
            ? Timeline.State.UNKNOWN_WAIT
            : waitKind.isUlcp() ? Timeline.State.NEEDLESS_WAIT : Timeline.State.NEEDED_WAIT;
    add(recorded.get(hold.thread), hold.arrival(), hold.acquired, hold.released, wait, site);
    add(
        fixed.get(hold.thread),
        hold.arrival() - hold.leadBefore - offset,
        hold.replayAcquired - offset,
        hold.replayReleased - offset,
        wait,
        site);
  }

  @Override
  public void windowEnded(Window window, IntToLongFunction leadOfThread) {
    fixed.forEach(
        (number, lane) -> {
          ThreadTimes thread = threads.get(number);
          if (thread.to >= window.from) {
            lane.to = Math.min(thread.endIn(end), end) - origin - leadOfThread.applyAsLong(number);
          }
        });
  }

  private void add(
      @Nullable SpanLane lane,
      long arrival,
      long acquired,
      long released,
      Timeline.State wait,
      int site) {
    if (lane != null) {
      if (acquired > arrival) {
        lane.add(arrival - origin, acquired - origin, wait, site);
      }
      lane.add(acquired - origin, Math.min(released, end) - origin, Timeline.State.HOLDING, site);
    }
  }

  private int indexOf(int site) {
    return siteIndexes.computeIfAbsent(
        site,
        unused -> {
          ranks.add(rankOf(site));
          return ranks.size() - 1;
        });
  }

  private int rankOf(int site) {
    return rankOfSite.getOrDefault(symbols.site(site), 0);
  }
}
