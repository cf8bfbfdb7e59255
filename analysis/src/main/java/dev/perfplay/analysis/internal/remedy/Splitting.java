package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import java.util.ArrayList;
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

  private Splitting() {}

  static Optional<Candidate> split(Situation situation) {
    double disjoint = situation.share(PairKind.DISJOINT_WRITE);
    double overlapping = situation.share(PairKind.BENIGN) + situation.share(PairKind.TRUE_CONFLICT);
    if (disjoint < SOME) {
      return Optional.empty();
    }
    // Two readers end up under different locks about as often as a writer and another section do.
    double apart = disjoint / (disjoint + overlapping);
    double others = situation.share(PairKind.READ_READ) + situation.share(PairKind.NULL_LOCK);
    double removed = disjoint + apart * others;
    if (removed < Remedies.WORTHWHILE) {
      return Optional.empty();
    }
    RoleEvidence role = situation.evidence();
    List<String> evidence = new ArrayList<>();
    evidence.add(
        Words.percent(disjoint)
            + " of the contention is between sections that write different locations.");
    List<Field> clashing = role.fields(Field::clashes);
    evidence.add(
        clashing.isEmpty()
            ? "No two threads were seen to conflict on any location."
            : "Sections that use the same "
                + Words.fields(clashing)
                + " must still exclude each other.");
    evidence.addAll(NeedlessOrder.writersOf(role.fields(Field::isWritten)));
    return Optional.of(
        new Candidate(
            Remedy.SPLIT, List.of(), 1 - removed, 0, howToSplit(role), evidence, List.of()));
  }

  private static String howToSplit(RoleEvidence role) {
    List<Set<String>> groups = independentFields(role);
    if (groups.size() > 1) {
      return "Split the lock by field: "
          + groups.stream()
              .limit(6)
              .map(group -> "one for " + Words.names(group))
              .collect(Collectors.joining("; "))
          + (groups.size() > 6 ? "; and so on." : ".");
    }
    List<Field> written = role.fields(Field::isWritten);
    if (written.stream().flatMap(field -> field.owners().stream()).anyMatch(JdkClasses::isMap)) {
      return "Split the lock by key: use a ConcurrentHashMap, or one map and lock for each stripe of keys.";
    }
    if (role.fields(Field::overlaps).isEmpty()) {
      return "Split the lock by key or by thread: each thread writes its own %s, and only reads the rest."
          .formatted(Words.fields(written));
    }
    return "Split the lock by key: one lock for each element or object that holds %s, or for each stripe of them."
        .formatted(Words.fields(written));
  }

  /** The written fields, in groups such that no site uses two groups. */
  private static List<Set<String>> independentFields(RoleEvidence role) {
    Set<String> written =
        role.fields(Field::isWritten).stream().map(Field::name).collect(Collectors.toSet());
    List<Set<String>> groups = new ArrayList<>();
    for (int site : role.sites()) {
      Set<String> group = new LinkedHashSet<>(role.allNamesAt(site, true));
      role.allNamesAt(site, false).stream().filter(written::contains).forEach(group::add);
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
