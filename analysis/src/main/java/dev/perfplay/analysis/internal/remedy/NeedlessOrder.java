package dev.perfplay.analysis.internal.remedy;

import static dev.perfplay.analysis.PairKind.BENIGN;
import static dev.perfplay.analysis.PairKind.DISJOINT_WRITE;
import static dev.perfplay.analysis.PairKind.NULL_LOCK;
import static dev.perfplay.analysis.PairKind.TRUE_CONFLICT;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.section.Touch;
import dev.perfplay.analysis.predict.Fix;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The remedies for sections that need no lock at all: remove and atomic. */
final class NeedlessOrder {
  /** Less than this share of the contention is a trace of a kind, not evidence of it. */
  static final double TRACE = 0.05;

  private NeedlessOrder() {}

  static Optional<Candidate> remove(Situation situation) {
    double removed = situation.share(NULL_LOCK);
    if (removed < Remedies.WORTHWHILE) {
      return Optional.empty();
    }
    RoleEvidence role = situation.evidence();
    List<Site> always = new ArrayList<>();
    List<Site> sometimes = new ArrayList<>();
    for (int site : role.sites()) {
      long empty = role.sum(other -> other == site, sections -> sections.empty);
      if (empty > 0) {
        (empty == role.known(site) ? always : sometimes).add(role.symbols().site(site));
      }
    }
    List<Site> signalling =
        OtherPurposes.signalling(role).stream().filter(always::contains).toList();
    always.removeAll(signalling);
    List<String> steps = new ArrayList<>();
    if (!signalling.isEmpty()) {
      steps.add("In " + Words.sites(signalling) + ", hold the lock only to signal its condition.");
    }
    if (!always.isEmpty()) {
      steps.add("Drop the lock in " + Words.sites(always) + ": it guards nothing shared there.");
    }
    if (!sometimes.isEmpty()) {
      steps.add(
          "In %s, take the lock only inside the branch that uses %s."
              .formatted(Words.sites(sometimes), Words.fields(role.fields(field -> true))));
    }
    String seen =
        "%s of the %s seen touched nothing shared."
            .formatted(
                Words.number(role.sum(s -> s.empty)),
                Words.count(role.sum(s -> s.known), "section"));
    return Optional.of(
        new Candidate(
            Remedy.REMOVE,
            List.of(),
            1 - removed,
            0,
            String.join(" ", steps),
            List.of(seen),
            List.of()));
  }

  static Optional<Candidate> atomic(Situation situation) {
    RoleEvidence role = situation.evidence();
    double removed = 1 - situation.share(TRUE_CONFLICT) - situation.share(PairKind.UNKNOWN);
    List<Field> benign =
        role.fields(f -> f.overlaps() && !f.isInternal() && (f.isUpdated() || !f.clashes()));
    // Where other fields conflict often, the lock stays and so do the updates under it.
    if (!situation.shows(BENIGN) || situation.share(TRUE_CONFLICT) > Remedies.WORTHWHILE) {
      return Optional.empty();
    }
    if (benign.isEmpty()) {
      benign = role.fields(field -> field.overlaps() && !field.isInternal());
    }
    if (benign.isEmpty()) {
      return Optional.empty();
    }
    List<Field> updated = benign.stream().filter(Field::isUpdated).toList();
    List<Field> stored = benign.stream().filter(field -> !field.isUpdated()).toList();
    List<String> evidence = new ArrayList<>();
    List<String> steps = new ArrayList<>();
    if (!updated.isEmpty()) {
      evidence.add(
          "The updates of " + Words.fields(updated) + " give the same result in any order.");
      steps.add(makeAtomic(situation));
    }
    if (!stored.isEmpty()) {
      evidence.add(
          "Sections store the same value in " + Words.fields(stored) + " again and again.");
      steps.add("make " + Words.fields(stored) + situation.say(" volatile", " atomic"));
    }
    evidence.addAll(writersOf(role.fields(Field::isWritten)));
    String fix = "Drop the lock, and " + String.join(", and ", steps) + ".";
    List<Remedy> together = new ArrayList<>();
    if (needsBoth(situation)) {
      together.add(Remedy.SHARE);
      fix +=
          " The sections also read shared data, so let readers overlap too, through "
              + situation.say(
                  "a concurrent map or an immutable snapshot.", "an immutable snapshot.");
    }
    List<Field> guarded = new ArrayList<>(role.fields(Field::clashes));
    guarded.removeAll(benign);
    if (!guarded.isEmpty()) {
      fix += " Keep a lock for " + Words.fields(guarded) + ", whose order matters.";
      if (situation.shows(DISJOINT_WRITE)) {
        together.add(Remedy.SPLIT);
      }
    }
    // Where an atomic would be dearer than the lock was, an adder is not.
    double cost =
        SharedData.noWorseThanTheLock(situation, Fix.ATOMIC_NANOS * Math.min(updated.size(), 4));
    return Optional.of(
        new Candidate(Remedy.ATOMIC, together, 1 - removed, cost, fix, evidence, List.of()));
  }

  /** What else to say of a concurrent map: its set, and what it would leave without a lock. */
  static String besideTheMap(RoleEvidence role, Predicate<Field> seenTo) {
    List<Field> others =
        role.fields(
            field ->
                (field.overlaps() || field.isOfUnknownOwner())
                    && field.isWritten()
                    && field.owners().stream().noneMatch(JdkClasses::isMap)
                    && !seenTo.test(field));
    return JdkClasses.forSets(role.owners(field -> true))
        + (others.isEmpty()
            ? ""
            : " Sections also write " + Words.fields(others) + ", so keep a lock for that.");
  }

  /** One sentence for each of the first few fields, on who wrote it. */
  static List<String> writersOf(List<Field> fields) {
    Map<Set<Site>, List<Field>> byWriters = new LinkedHashMap<>();
    for (Field field : fields) {
      if (!field.writers().isEmpty()) {
        byWriters.computeIfAbsent(field.writers().keySet(), unused -> new ArrayList<>()).add(field);
      }
    }
    return byWriters.entrySet().stream()
        .limit(3)
        .map(
            e ->
                "%s %s written by %s."
                    .formatted(
                        Words.fields(e.getValue()),
                        Words.agree(e.getValue(), "is", "are"),
                        Words.sites(e.getKey())))
        .toList();
  }

  static String makeAtomic(Situation situation) {
    List<Field> counters = situation.evidence().fields(Field::canBeAtomic);
    return "turn %s into %s"
        .formatted(
            Words.fields(counters),
            situation.say(
                Words.agree(counters, "a LongAdder or an atomic", "LongAdders or atomics"),
                Words.agree(counters, "an atomic", "atomics")));
  }

  /** Readers that keep a hit counter: neither remedy helps without the other. */
  static boolean needsBoth(Situation situation) {
    RoleEvidence role = situation.evidence();
    Predicate<Field> data = f -> !f.isUpdated() && (f.carries() || !f.owners().isEmpty());
    return situation.shows(BENIGN)
        && !role.fields(Field::canBeAtomic).isEmpty()
        && role.samples().stream()
            .anyMatch(
                s ->
                    !s.locations(data, Touch.READ).isEmpty()
                        && s.locations(data, Touch.ANY_WRITE).isEmpty());
  }
}
