package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Coverage;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What a recording did not see, and that could make dropping a lock wrong. */
public final class Doubts {
  private static final int LISTED = 5;

  private Doubts() {}

  /** One sentence for each. */
  public static List<String> of(Situation situation, Candidate candidate) {
    List<String> doubts = new ArrayList<>(candidate.doubts());
    if (!candidate.dropsLock()) {
      return doubts;
    }
    RoleEvidence role = situation.evidence();
    List<Site> unseen = unseenSites(role);
    if (!unseen.isEmpty()) {
      doubts.add(
          "The lock is also taken in " + Words.sites(unseen) + ", whose accesses were never seen.");
    }
    List<String> cold = neverRan(role);
    cold.stream().limit(LISTED).forEach(doubts::add);
    if (cold.size() > LISTED) {
      doubts.add("Nor did " + (cold.size() - LISTED) + " more stores and calls under this lock.");
    }
    // Without a site, the recorder was merely not ready, and the section is like any other.
    role.coverage(0).reasons().stream()
        .filter(
            reason -> !reason.site().equals(Site.UNKNOWN) || situation.share(PairKind.UNKNOWN) > 0)
        .limit(2)
        .map(
            reason ->
                "%s could not be seen whole (%s)."
                    .formatted(Words.count(reason.sections(), "section"), describe(reason)))
        .forEach(doubts::add);
    if (situation.conditionWaits()) {
      doubts.add("Threads wait on a condition of this lock, and those sections still need it.");
    }
    return doubts;
  }

  static List<Site> unseenSites(RoleEvidence role) {
    return Arrays.stream(role.sites())
        .filter(site -> role.known(site) == 0)
        .mapToObj(role.symbols()::site)
        .toList();
  }

  static String describe(Coverage.Reason reason) {
    return reason.site().equals(Site.UNKNOWN)
        ? reason.what()
        : reason.what() + " in " + Words.of(reason.site());
  }

  private static List<String> neverRan(RoleEvidence role) {
    Symbols symbols = role.symbols();
    Set<Site> regions =
        Arrays.stream(role.sites())
            .mapToObj(site -> symbols.site(site).withVia(null))
            .collect(Collectors.toSet());
    Map<Site, List<String>> byLine = new LinkedHashMap<>();
    for (Evidence run : role.runs()) {
      for (Evidence.NeverRan cold : run.neverRan()) {
        if (regions.contains(symbols.site(cold.acquireSite()))
            && role.runs().stream().noneMatch(other -> other != run && other.hasRun(cold.site()))) {
          byLine
              .computeIfAbsent(symbols.site(cold.site()), unused -> new ArrayList<>())
              .add(symbols.name(cold.name()));
        }
      }
    }
    return byLine.entrySet().stream()
        .map(
            e ->
                "%s in %s was never seen to run."
                    .formatted(Words.names(e.getValue()), Words.of(e.getKey())))
        .toList();
  }
}
