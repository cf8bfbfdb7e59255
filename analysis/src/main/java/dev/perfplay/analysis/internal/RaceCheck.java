package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.remedy.Candidate;
import dev.perfplay.analysis.internal.survey.Survey;
import dev.perfplay.analysis.race.RaceReport;
import dev.perfplay.analysis.race.Races;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/** Finds the races that a remedy would expose, in traces that have accesses outside sections. */
final class RaceCheck {
  private final Symbols symbols;
  private final List<Trace> traces;
  private final Map<Trace, RaceReport> ulcpFree = new HashMap<>();

  RaceCheck(List<Run> runs, Symbols symbols) {
    this.symbols = symbols;
    traces =
        runs.stream()
            .map(run -> run.totals.survey)
            .filter(
                survey ->
                    survey.evidence().code().hasAccessesOutside() && !survey.windows().isSampled())
            .map(Survey::trace)
            .toList();
  }

  /** The names of the locations. Each check reads the trace again. */
  List<String> exposedBy(RoleView role, Candidate candidate) throws IOException {
    Set<String> locations = new LinkedHashSet<>();
    for (Trace trace : candidate.remedy() == Remedy.NONE ? List.<Trace>of() : traces) {
      IntPredicate inRole = sitesOf(role, trace);
      RaceReport races = candidate.dropsConflicts() ? Races.find(trace, inRole) : ulcpFree(trace);
      locations.addAll(races.exposedBy(inRole));
    }
    return List.copyOf(locations);
  }

  private RaceReport ulcpFree(Trace trace) throws IOException {
    RaceReport races = ulcpFree.get(trace);
    if (races == null) {
      races = Races.find(trace);
      ulcpFree.put(trace, races);
    }
    return races;
  }

  /** The role's sites in the trace's own numbers, where a caller may be missing. */
  private IntPredicate sitesOf(RoleView role, Trace trace) {
    Set<Site> sites = new HashSet<>();
    role.sites()
        .mapToObj(symbols::site)
        .forEach(site -> Collections.addAll(sites, site, site.withVia(null)));
    BitSet own = new BitSet();
    for (int id = 0; id < trace.symbols().siteCount(); id++) {
      own.set(id, sites.contains(trace.symbols().site(id)));
    }
    return own::get;
  }
}
