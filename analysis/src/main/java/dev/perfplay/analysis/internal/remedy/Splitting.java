package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.timing.KindTally;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The remedy for sections that write different things: a lock for each of them. */
final class Splitting {
  private static final double SOME = 0.1;

  private record Plan(String fix, List<String> doubts, CommonReads common) {
    Plan(String fix, List<String> doubts) {
      this(fix, doubts, CommonReads.NONE);
    }
  }

  private Splitting() {}

  static Optional<Candidate> split(Situation situation) {
    double disjoint = situation.share(PairKind.DISJOINT_WRITE);
    if (disjoint < SOME) {
      return Optional.empty();
    }
    RoleEvidence role = situation.evidence();
    double keyed = keyedShare(role);
    // A lock for each key keeps two readers apart about as often as two writers.
    double others = situation.share(PairKind.READ_READ) + situation.share(PairKind.NULL_LOCK);
    double removed = disjoint + keyed * others;
    if (removed < Remedies.WORTHWHILE) {
      return Optional.empty();
    }
    // Neighbours may differ though every site needs the same fields, as a buffer's calls do.
    boolean sameFields =
        keyed < SOME
            && !role.fields(Field::clashes).isEmpty()
            && independentFields(role).size() < 2
            && bystanders(role).isEmpty();
    Optional<Plan> plan = sameFields ? byObject(role) : Optional.of(byFieldOrKey(situation, keyed));
    if (plan.isEmpty()) {
      return Optional.empty();
    }
    List<String> evidence = new ArrayList<>();
    evidence.add(
        Words.percent(disjoint)
            + " of the contention is between sections that write different locations.");
    List<Field> clashing = role.fields(Field::overlaps);
    evidence.add(
        clashing.isEmpty()
            ? "No thread was seen to use a location that another wrote."
            : "Sections that use the same "
                + Words.fields(clashing)
                + " must still exclude each other.");
    evidence.addAll(NeedlessOrder.writersOf(role.fields(Field::isWritten)));
    boolean sharedKeys = !role.fields(field -> field.isScattered() || field.overlaps()).isEmpty();
    double cost = sharedKeys ? keyed * SharedData.byKeyNanos(situation) : 0;
    return plan.map(
        it ->
            new Candidate(
                Remedy.SPLIT,
                List.of(),
                1 - removed,
                cost + it.common.nanos(),
                it.fix + it.common.advice(),
                evidence,
                it.doubts));
  }

  private static Plan byFieldOrKey(Situation situation, double keyed) {
    return byField(situation.evidence(), keyed)
        .map(fix -> new Plan(fix, List.of()))
        .orElseGet(() -> byKey(situation));
  }

  private static Optional<Plan> byObject(RoleEvidence role) {
    List<Integer> seen =
        Arrays.stream(role.sites()).filter(s -> role.known(s) > 0).boxed().toList();
    String locks =
        SiteGroups.of(role, seen).stream()
            .map(group -> group.stream().map(role.symbols()::site).toList())
            .map(sites -> "one for the data of " + Words.sites(sites))
            .collect(Collectors.joining("; "));
    String doubt =
        "The sites use the same fields, %s, and only the objects that were seen tell them apart. Check that none can reach another's."
            .formatted(Words.fields(role.fields(Field::clashes)));
    return locks.isEmpty()
        ? Optional.empty()
        : Optional.of(new Plan("Split the lock by object: " + locks + ".", List.of(doubt)));
  }

  /** How often two writing sections of one site write different locations. */
  private static double keyedShare(RoleEvidence role) {
    KindTally kinds = new KindTally();
    for (RoleEvidence.Seen at : role.seen()) {
      KindTally mix = at.run().mix(at.site(), at.site());
      kinds.add(mix, (double) at.sections().writing / Math.max(1, mix.total()));
    }
    double disjoint = kinds.of(PairKind.DISJOINT_WRITE);
    return disjoint == 0
        ? 0
        : disjoint / (disjoint + kinds.of(PairKind.BENIGN) + kinds.of(PairKind.TRUE_CONFLICT));
  }

  private static Optional<String> byField(RoleEvidence role, double keyed) {
    List<Set<String>> groups = independentFields(role);
    if (groups.size() > 1) {
      return Optional.of(
          "Split the lock by field: "
              + groups.stream()
                  .limit(6)
                  .map(group -> "one for " + Words.names(group))
                  .collect(Collectors.joining("; "))
              + (groups.size() > 6 ? "; and so on." : "."));
    }
    List<Field> written = role.fields(Field::isWritten);
    List<Site> bystanders = bystanders(role);
    if (keyed < SOME && !bystanders.isEmpty()) {
      return Optional.of(
          "Split the lock by field: give %s a lock of %s own, since %s %s none of what is written."
              .formatted(
                  Words.fields(written),
                  Words.agree(written, "its", "their"),
                  Words.sites(bystanders),
                  Words.agree(bystanders, "uses", "use")));
    }
    return Optional.empty();
  }

  private static Plan byKey(Situation situation) {
    RoleEvidence role = situation.evidence();
    Optional<String> map = JdkClasses.concurrentMap(role.owners(Field::isWritten));
    if (map.isPresent()) {
      return new Plan(
          "Split the lock by key: use one map and lock for each stripe of keys, or "
              + map.get()
              + "."
              + NeedlessOrder.besideTheMap(role, field -> false),
          Atomicity.ofCollection(role));
    }
    List<Field> written = role.fields(Field::isWritten);
    if (role.fields(Field::overlaps).isEmpty()) {
      return new Plan(
          "Split the lock by key or by thread: each thread writes its own %s, and only reads the rest."
              .formatted(Words.fields(written)),
          Doubts.unknownOwners(written),
          CommonReads.amongThreads(situation));
    }
    return new Plan(
        "Split the lock by key: one lock for each element or object that holds %s, or for each stripe of them."
            .formatted(Words.fields(written)),
        Atomicity.ofKeys(role),
        CommonReads.underAllLocks(role));
  }

  /** The sites that use nothing that is written. */
  private static List<Site> bystanders(RoleEvidence role) {
    return Arrays.stream(role.sites())
        .filter(site -> role.known(site) > 0 && writtenNamesAt(role, site).isEmpty())
        .mapToObj(role.symbols()::site)
        .toList();
  }

  /** The fields that the site uses and that some site writes. */
  private static Set<String> writtenNamesAt(RoleEvidence role, int site) {
    Set<String> written =
        role.fields(Field::isWritten).stream().map(Field::name).collect(Collectors.toSet());
    Set<String> names = new LinkedHashSet<>(role.allNamesAt(site, true));
    role.allNamesAt(site, false).stream().filter(written::contains).forEach(names::add);
    return names;
  }

  /** The written fields, in groups such that no site uses two groups. */
  private static List<Set<String>> independentFields(RoleEvidence role) {
    List<Set<String>> groups = new ArrayList<>();
    for (int site : role.sites()) {
      Set<String> group = writtenNamesAt(role, site);
      for (Iterator<Set<String>> others = groups.iterator(); others.hasNext(); ) {
        Set<String> other = others.next();
        if (!Collections.disjoint(other, group)) {
          group.addAll(other);
          others.remove();
        }
      }
      if (!group.isEmpty()) {
        groups.add(group);
      }
    }
    return groups;
  }
}
