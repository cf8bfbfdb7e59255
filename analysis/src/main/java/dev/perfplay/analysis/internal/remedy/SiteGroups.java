package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.evidence.SiteEvidence;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.timing.KindTally;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds sites that keep to objects of their own. Names cannot show that where a lock guards two
 * objects of one class, such as two lists.
 */
final class SiteGroups {
  private static final int MOST_SITES = 12;
  private static final int COMPARED_SAMPLES = 12;

  /** A site whose sections overlap this often has a place that it always comes back to. */
  private static final double MOSTLY = 0.9;

  private final RoleEvidence role;

  private SiteGroups(RoleEvidence role) {
    this.role = role;
  }

  /** Two or more groups that cover these sites, or none if any site cannot be placed. */
  static List<List<Integer>> of(RoleEvidence role, List<Integer> sites) {
    return sites.size() > MOST_SITES ? List.of() : new SiteGroups(role).group(sites);
  }

  private List<List<Integer>> group(List<Integer> sites) {
    List<List<Integer>> groups = new ArrayList<>();
    for (int site : sites) {
      List<List<Integer>> met =
          groups.stream().filter(group -> group.stream().anyMatch(o -> mayShare(site, o))).toList();
      groups.removeAll(met);
      groups.add(Stream.concat(met.stream().flatMap(List::stream), Stream.of(site)).toList());
    }
    // Sites that roam over much data may share it without a sample showing that.
    boolean placed = groups.stream().allMatch(group -> group.stream().anyMatch(this::hasOwnPlace));
    return groups.size() > 1 && placed ? groups : List.of();
  }

  private boolean hasOwnPlace(int site) {
    KindTally mix = mix(site, site);
    return role.known(site) >= SiteEvidence.FAIR_SAMPLE && overlaps(mix) > MOSTLY * mix.total();
  }

  private boolean mayShare(int first, int second) {
    KindTally mix = mix(first, second);
    if (mix.total() == 0 || mix.of(PairKind.UNKNOWN) > 0 || overlaps(mix) > 0) {
      return true;
    }
    List<Hold> others = samplesAt(second);
    return samplesAt(first).stream().anyMatch(a -> others.stream().anyMatch(b -> overlap(a, b)));
  }

  private KindTally mix(int first, int second) {
    KindTally mix = new KindTally();
    role.runs().forEach(run -> mix.add(run.mix(first, second), 1));
    return mix;
  }

  private List<Hold> samplesAt(int site) {
    return role.samples().stream()
        .filter(sample -> sample.site() == site)
        .map(Sample::hold)
        .limit(COMPARED_SAMPLES)
        .toList();
  }

  private static boolean overlap(Hold first, Hold second) {
    PairKind kind = first.footprint.kindBefore(second.footprint);
    return kind == PairKind.TRUE_CONFLICT || kind == PairKind.BENIGN;
  }

  private static double overlaps(KindTally mix) {
    return mix.of(PairKind.TRUE_CONFLICT) + mix.of(PairKind.BENIGN);
  }
}
