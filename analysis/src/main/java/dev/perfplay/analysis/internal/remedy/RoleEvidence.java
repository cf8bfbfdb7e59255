package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Coverage;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.evidence.FieldUse;
import dev.perfplay.analysis.internal.evidence.SiteEvidence;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** What was seen in the sections of one role, in one run or in several. */
public final class RoleEvidence {
  private static final int LISTED_FIELDS = 50;

  private final Symbols symbols;
  private final int[] sites;
  private final List<Evidence> runs;
  private final List<Seen> seen = new ArrayList<>();
  private final List<Field> fields;

  /** One site in one run. */
  record Seen(int site, SiteEvidence sections, Evidence run, boolean twoThreads) {}

  public RoleEvidence(Symbols symbols, int[] sites, List<Evidence> runs) {
    this.symbols = symbols;
    this.sites = sites;
    this.runs = runs;
    boolean twoThreads =
        runs.stream()
            .flatMap(run -> Arrays.stream(sites).mapToObj(run.sites()::find))
            .anyMatch(site -> site != null && site.twoThreads);
    for (Evidence run : runs) {
      for (int site : sites) {
        SiteEvidence sections = run.sites().find(site);
        if (sections != null) {
          seen.add(new Seen(site, sections, run, twoThreads));
        }
      }
    }
    Map<String, Field> byName = new TreeMap<>();
    for (Seen at : seen) {
      for (FieldUse use : at.sections.uses()) {
        byName
            .computeIfAbsent(nameOf(use), Field::new)
            .add(
                use,
                use.facts(at.twoThreads),
                symbols.site(use.instruction),
                symbols.site(at.site),
                use.name != 0 && at.run.code().isUsedOutside(use.name));
      }
    }
    fields =
        byName.values().stream()
            .sorted(Comparator.comparingLong(Field::sections).reversed())
            .toList();
  }

  Symbols symbols() {
    return symbols;
  }

  int[] sites() {
    return sites;
  }

  List<Evidence> runs() {
    return runs;
  }

  List<Seen> seen() {
    return seen;
  }

  /** The fields that pass the test, most often seen first. */
  List<Field> fields(Predicate<Field> test) {
    return fields.stream().filter(test).toList();
  }

  /** The sum of a count over the sites that pass the test. */
  long sum(IntPredicate test, ToLongFunction<SiteEvidence> count) {
    return seen.stream()
        .filter(at -> test.test(at.site))
        .mapToLong(at -> count.applyAsLong(at.sections))
        .sum();
  }

  long sum(ToLongFunction<SiteEvidence> count) {
    return sum(site -> true, count);
  }

  /** The sections of the site whose accesses were all seen. */
  public long known(int site) {
    return sum(other -> other == site, sections -> sections.known);
  }

  /** The fields that the site's sections read, or wrote, most often first. */
  public List<String> namesAt(int site, boolean written) {
    return allNamesAt(site, written).stream().limit(LISTED_FIELDS).toList();
  }

  List<String> allNamesAt(int site, boolean written) {
    Map<String, Long> counts = new TreeMap<>();
    for (Seen at : seen) {
      for (FieldUse use : at.site == site ? at.sections.uses() : List.<FieldUse>of()) {
        long sections = written ? use.writingSections : use.readingSections;
        if (sections > 0) {
          counts.merge(nameOf(use), sections, Math::max);
        }
      }
    }
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Those that carry values come before scratch. */
  public List<Finding.Conflict> conflicts() {
    return fields(Field::clashes).stream()
        .sorted(Comparator.comparing(Field::isScratch))
        .map(f -> new Finding.Conflict(f.name(), f.isScratch(), List.copyOf(f.writers().keySet())))
        .toList();
  }

  public List<Finding.Writer> writers() {
    List<Finding.Writer> writers = new ArrayList<>();
    for (Field field : fields) {
      field.writers().forEach((site, n) -> writers.add(new Finding.Writer(site, field.name(), n)));
    }
    return writers;
  }

  public Coverage coverage(long sections) {
    Map<Hold.Gap, Long> gaps = new HashMap<>();
    seen.forEach(at -> at.sections.gaps.forEach((gap, n) -> gaps.merge(gap, n, Long::sum)));
    List<Coverage.Reason> reasons =
        gaps.entrySet().stream()
            .map(
                e ->
                    new Coverage.Reason(
                        why(e.getKey()), symbols.site(e.getKey().site()), e.getValue()))
            .sorted(
                Comparator.comparingLong(Coverage.Reason::sections)
                    .reversed()
                    .thenComparing(Coverage.Reason::what))
            .toList();
    long known = sum(site -> site.known);
    long unknown = sum(SiteEvidence::unknown);
    return new Coverage(Math.max(sections, known + unknown), known, unknown, reasons);
  }

  String nameOf(FieldUse use) {
    if (use.name != 0) {
      return symbols.name(use.name);
    }
    return use.instruction == 0
        ? "other memory"
        : "memory used in " + symbols.site(use.instruction).method();
  }

  String why(Hold.Gap gap) {
    if (gap.equals(Hold.Gap.CUT_SHORT)) {
      return "the trace ends inside the section";
    }
    if (gap.equals(Hold.Gap.TOO_LARGE)) {
      return "the section touches too many locations to follow";
    }
    return gap.name() == 0 ? "accesses were not recorded" : symbols.name(gap.name());
  }
}
