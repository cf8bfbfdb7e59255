package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.section.Pair;
import dev.perfplay.analysis.internal.survey.Survey;
import dev.perfplay.analysis.internal.timing.KindTally;
import dev.perfplay.analysis.internal.timing.Scale;
import dev.perfplay.analysis.internal.timing.SiteTimes;
import dev.perfplay.analysis.internal.timing.Waits;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The pairs and waits of one run, with their kinds and scaled to the run, role by role. */
final class RunTotals {
  final Survey survey;
  final Scale scale;
  final KindMixes mixes;

  /** The pairs by the {@link Pair#key} of their sites. */
  final Map<Long, KindTally> pairsBySites = new TreeMap<>();

  private final List<Role> roles = new ArrayList<>();

  /** One role in this run. */
  static final class Role {
    final KindTally pairs = new KindTally();
    final KindTally waiting = new KindTally();
    final List<Waits.Charge> charges = new ArrayList<>();
  }

  RunTotals(Survey survey, Symbols symbols, List<int[]> roleSites, List<Evidence> allEvidence) {
    this.survey = survey;
    this.scale = new Scale(survey.timings(), symbols, survey.windows(), wallNanos());
    this.mixes = new KindMixes(survey.evidence(), allEvidence);
    int[] roleOf = new int[symbols.siteCount()];
    for (int[] sites : roleSites) {
      Arrays.stream(sites).forEach(site -> roleOf[site] = roles.size());
      roles.add(new Role());
    }
    for (Long2ObjectMap.Entry<KindTally> entry : survey.timings().pairs().long2ObjectEntrySet()) {
      int first = Pair.firstOf(entry.getLongKey());
      int second = Pair.secondOf(entry.getLongKey());
      KindTally pairs =
          entry.getValue().resolve(() -> mixes.of(first, second), scale.ofCounts(second));
      pairsBySites.put(entry.getLongKey(), pairs);
      roles.get(roleOf[second]).pairs.add(pairs, 1);
    }
    for (Waits.Charge c : survey.timings().waits().charges()) {
      KindTally nanos =
          c.nanos()
              .resolve(
                  () -> mixes.ofWaiting(c.holderSite(), c.waiterSite()),
                  scale.ofTimes(c.waiterSite()));
      Role role = roles.get(roleOf[c.waiterSite()]);
      role.waiting.add(nanos, 1);
      role.charges.add(
          new Waits.Charge(
              c.holderSite(), c.holderStack(), c.waiterSite(), c.waiterStack(), nanos));
    }
  }

  Role role(int index) {
    return roles.get(index);
  }

  KindTally allPairs() {
    KindTally all = new KindTally();
    roles.forEach(role -> all.add(role.pairs, 1));
    return all;
  }

  double lockWaitNanos() {
    return roles.stream().mapToDouble(role -> role.waiting.total()).sum();
  }

  long wallNanos() {
    return survey.to() - survey.from();
  }

  boolean isEstimated() {
    return survey.windows().isSampled();
  }

  SiteTimes times(int site) {
    return survey.timings().sites().get(site);
  }
}
