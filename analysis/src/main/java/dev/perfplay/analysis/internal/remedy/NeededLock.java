package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Coverage;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Says why a lock is needed, or what could not be seen. */
final class NeededLock {
  private NeededLock() {}

  static Candidate explain(Situation situation) {
    RoleEvidence role = situation.evidence();
    List<Field> carrying = role.fields(Field::carries);
    List<Field> conflicting = carrying.isEmpty() ? role.fields(Field::clashes) : carrying;
    List<String> evidence = new ArrayList<>(NeedlessOrder.writersOf(conflicting));
    boolean unknown = situation.share(PairKind.UNKNOWN) > situation.share(PairKind.TRUE_CONFLICT);
    Optional<JdkLock> jdkLock = JdkLock.of(situation);
    Optional<String> wayOut = WaysOut.ofJdk(situation, conflicting);
    String useItLess =
        jdkLock.filter(JdkLock::isStatic).isPresent()
            ? "To wait less, call it less often."
            : "To wait less, use it less often, or spread the threads over several.";
    String fix;
    if (jdkLock.filter(JdkLock::isConcurrent).isPresent()) {
      fix = jdkLock.get().where() + ", which needs it. " + wayOut.orElse(useItLess);
    } else if (jdkLock.isPresent()) {
      fix = jdkLock.get().where() + ". " + wayOut.orElse(useItLess);
      if (unknown) {
        evidence.add(0, "Whether it is needed is not known: " + unseen(role, true) + ".");
      }
    } else if (unknown || conflicting.isEmpty()) {
      fix =
          "Keep the lock until more is known: "
              + unseen(role, situation.java())
              + "."
              + wayOut.map(way -> " " + way).orElse("");
    } else if (conflicting.stream().allMatch(Field::isOpaque)) {
      fix =
          "Keep the lock: its sections use %s, which cannot be seen into, so their order may matter. %s"
              .formatted(
                  Words.fields(conflicting),
                  wayOut.orElse("To wait less, do more in each section and take it less often."));
    } else {
      fix =
          "Keep the lock: %s %s values from one section to the next. %s"
              .formatted(
                  Words.fields(conflicting),
                  Words.agree(conflicting, "carries", "carry"),
                  wayOut.orElse("To wait less, take it less often."));
      evidence.add(
          0,
          new Requeueing(situation)
              .explain()
              .orElse(
                  "%s of the contention is between sections whose order matters, and too little of their work can leave the lock."
                      .formatted(Words.percent(situation.share(PairKind.TRUE_CONFLICT)))));
    }
    return new Candidate(Remedy.NONE, List.of(), 1, 0, fix, evidence, List.of());
  }

  private static String unseen(RoleEvidence role, boolean java) {
    Coverage coverage = role.coverage(0);
    if (!coverage.reasons().isEmpty()) {
      Coverage.Reason reason = coverage.reasons().get(0);
      return "%s could not be seen whole (%s)"
          .formatted(Words.count(coverage.unknown(), "section"), Doubts.describe(reason));
    }
    List<Site> unseen = Doubts.unseenSites(role);
    return unseen.isEmpty()
        ? "too few of its sections were seen to compare them; record a longer run"
        : "no accesses were recorded in "
            + Words.sites(unseen)
            + (java
                ? "; record a longer run, or use --eager"
                : "; record a longer run, or use --complete");
  }
}
