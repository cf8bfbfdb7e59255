package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Coverage;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.evidence.FieldUse;
import dev.perfplay.analysis.internal.evidence.SiteEvidence;
import dev.perfplay.analysis.internal.section.Dealings;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.trace.Symbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was seen in the sections of one role, in one run or in several. */
public final class RoleEvidence {
  private static final int LISTED_FIELDS = 50;

  private final Symbols symbols;
  private final int[] sites;
  private final List<Evidence> runs;
  private final List<Seen> seen = new ArrayList<>();
  private final List<Field> fields;
  private final Map<String, Field> byName = new TreeMap<>();
  private @Nullable List<Sample> samples;

  /** One site in one run. */
  record Seen(
      int site, SiteEvidence sections, List<FieldUse> uses, Evidence run, boolean twoThreads) {}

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
          List<FieldUse> uses = LocalObjects.without(sections.uses(), symbols);
          seen.add(new Seen(site, sections, uses, run, twoThreads));
        }
      }
    }
    for (Seen at : seen) {
      for (FieldUse use : at.uses) {
        byName.computeIfAbsent(nameOf(use), Field::new).add(use, at, symbols);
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

  Stream<Dealings> dealingsAt(int site) {
    return runs.stream().flatMap(run -> Stream.ofNullable(run.dealings().find(site)));
  }

  /** The fields that pass the test, most often seen first. */
  List<Field> fields(Predicate<Field> test) {
    return fields.stream().filter(test).toList();
  }

  @Nullable Field fieldOf(FieldUse use) {
    return byName.get(nameOf(use));
  }

  List<Sample> samples() {
    if (samples == null) {
      samples = Sample.allOf(this);
    }
    return samples;
  }

  /** The JDK collections and formatters that the fields which pass the test belong to. */
  Set<String> owners(Predicate<Field> test) {
    Set<String> owners = new LinkedHashSet<>();
    fields(test).forEach(field -> owners.addAll(field.owners()));
    return owners;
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
      for (FieldUse use : at.site == site ? at.uses : List.<FieldUse>of()) {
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

  /** Those of locations that threads were seen to share come first. */
  public List<Finding.Writer> writers() {
    List<Finding.Writer> writers = new ArrayList<>();
    for (Field field : fields.stream().sorted(Comparator.comparing(f -> !f.overlaps())).toList()) {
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
    if (gap.isDelegated()) {
      return "it waited for work that it gave to another thread";
    }
    return gap.name() == 0 ? "accesses were not recorded" : symbols.name(gap.name());
  }
}
