package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Coverage;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.evidence.SiteEvidence;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What could make a remedy wrong, mostly because the recording did not see it. */
public final class Doubts {

  /** One section in this many, or fewer, is a small part of a run. */
  private static final int SMALL_PART = 10;

  private Doubts() {}

  /** One sentence for each. */
  public static List<String> of(Situation situation, Candidate candidate) {
    List<String> doubts = new ArrayList<>(candidate.doubts());
    if (leavesWritersUnlocked(candidate)) {
      doubts.addAll(unknownOwners(situation.evidence(), candidate));
    }
    if (!candidate.dropsLock()) {
      return doubts;
    }
    if (candidate.includes(Remedy.ATOMIC)) {
      doubts.addAll(Atomicity.ofCounters(situation));
    }
    RoleEvidence role = situation.evidence();
    List<Site> unseen = unseenSites(role);
    if (!unseen.isEmpty()) {
      doubts.add(
          "The lock is also taken in " + Words.sites(unseen) + ", whose accesses were never seen.");
    }
    long known = role.sum(site -> site.known);
    if (known < SiteEvidence.FAIR_SAMPLE && situation.sections() > SMALL_PART * known) {
      doubts.add(
          "Only %s of its %s could be seen whole, too few to rule out a writer."
              .formatted(known, Words.count(situation.sections(), "section")));
    }
    neverRan(role).ifPresent(doubts::add);
    doubts.addAll(seenInPart(role));
    doubts.addAll(OtherPurposes.of(situation));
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

  private static boolean leavesWritersUnlocked(Candidate candidate) {
    return Stream.of(Remedy.ATOMIC, Remedy.PRIVATIZE, Remedy.REPLACE, Remedy.NARROW)
        .anyMatch(candidate::includes);
  }

  /** A rare branch may have run in one thread only while accesses were watched. */
  private static List<String> unknownOwners(RoleEvidence role, Candidate candidate) {
    Set<String> replaced =
        role.owners(
            field ->
                candidate.dropsConflicts()
                    ? field.overlaps()
                    : candidate.includes(Remedy.REPLACE) && field.isInFormatter());
    List<Field> left = role.fields(field -> Collections.disjoint(field.owners(), replaced));
    return Stream.concat(unknownOwners(left).stream(), scattered(left).stream()).toList();
  }

  private static Optional<String> scattered(List<Field> among) {
    List<Field> fields =
        among.stream()
            .filter(Field::isScattered)
            .filter(f -> f.isProgramField() || f.isInternal() || JdkClasses.isConcurrent(f.name()))
            .toList();
    return fields.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Sections read and change %s, each time in another place. If two threads can meet in one, as with one key, that needs a lock."
                .formatted(Words.fields(fields)));
  }

  static List<String> unread(List<Field> scratch) {
    List<Field> unread = scratch.stream().filter(field -> !field.isReadBack()).toList();
    return unread.isEmpty()
        ? List.of()
        : List.of(
            "No section was seen to read %s. If other code does, it is a result and not scratch."
                .formatted(Words.fields(unread)));
  }

  /** For a calendar or matcher that becomes one for each thread. */
  static List<String> keepsPlace(RoleEvidence role) {
    Symbols symbols = role.symbols();
    List<String> calls =
        role.samples().stream()
            .flatMap(
                sample ->
                    sample.hold().calls().stream()
                        .takeWhile(call -> !JdkClasses.startsOver(symbols.name(call.name()))))
            .filter(call -> JdkClasses.goesOn(symbols.name(call.name())))
            .map(call -> Words.call(call, symbols))
            .toList();
    return calls.isEmpty()
        ? List.of()
        : List.of(
            "With %s, a section goes on from where the one before it stopped. If threads must share that place, keep the lock."
                .formatted(Words.list(calls)));
  }

  static List<String> unknownOwners(List<Field> among) {
    List<Field> fields = among.stream().filter(Field::isOfUnknownOwner).toList();
    return fields.isEmpty()
        ? List.of()
        : List.of(
            "Sections write %s, seen in one thread only. If threads share %s, keep a lock for that."
                .formatted(Words.fields(fields), Words.agree(fields, "it", "them")));
  }

  /** Leaves out the gaps of a recorder that was catching up, on code that it saw afterwards. */
  private static List<String> seenInPart(RoleEvidence role) {
    Symbols symbols = role.symbols();
    Set<String> methodsSeen =
        role.sum(SiteEvidence::unknown) == 0
            ? Set.of()
            : role.runs().stream()
                .flatMapToInt(run -> run.code().sites())
                .mapToObj(site -> symbols.site(site).method())
                .collect(Collectors.toSet());
    Map<String, Long> sections = new TreeMap<>();
    Map<String, Set<Site>> places = new HashMap<>();
    for (RoleEvidence.Seen at : role.seen()) {
      SiteEvidence site = at.sections();
      site.gaps.forEach(
          (gap, count) -> {
            Site where = symbols.site(gap.site());
            boolean caughtUp =
                gap.catchingUp() && (gap.site() == 0 || methodsSeen.contains(where.method()));
            if (site.known > 0 && (caughtUp || !site.lateGaps.contains(gap))) {
              return;
            }
            sections.merge(role.why(gap), count, Long::sum);
            Set<Site> known =
                places.computeIfAbsent(
                    role.why(gap), why -> new TreeSet<>(Comparator.comparing(Site::toString)));
            if (gap.site() != 0) {
              known.add(where);
            }
          });
    }
    return sections.entrySet().stream()
        .map(
            e -> {
              Set<Site> where = places.getOrDefault(e.getKey(), Set.of());
              return "%s could not be seen whole%s: %s."
                  .formatted(
                      Words.count(e.getValue(), "section"),
                      where.isEmpty() ? "" : " at " + Words.sites(where),
                      e.getKey());
            })
        .toList();
  }

  private static Optional<String> neverRan(RoleEvidence role) {
    Symbols symbols = role.symbols();
    Set<Site> regions =
        Arrays.stream(role.sites())
            .mapToObj(site -> symbols.site(site).withVia(null))
            .collect(Collectors.toSet());
    Map<Site, List<String>> byLine = new LinkedHashMap<>();
    for (Evidence run : role.runs()) {
      for (Evidence.NeverRan cold : run.neverRan()) {
        if (regions.contains(symbols.site(cold.acquireSite()))
            && role.runs().stream()
                .noneMatch(other -> other != run && other.code().hasRun(cold.site()))) {
          byLine
              .computeIfAbsent(symbols.site(cold.site()), unused -> new ArrayList<>())
              .add(symbols.name(cold.name()));
        }
      }
    }
    List<String> lines =
        byLine.entrySet().stream()
            .map(e -> Words.names(e.getValue()) + Words.line(e.getKey()))
            .toList();
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of("Never seen to run under the lock: " + Words.list(lines) + ".");
  }
}
