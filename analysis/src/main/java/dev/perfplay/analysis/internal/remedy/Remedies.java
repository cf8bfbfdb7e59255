package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Lists the remedies with evidence for one role. */
public final class Remedies {
  /** A remedy must take away this much of the contention to be worth a change to locking code. */
  static final double WORTHWHILE = 0.25;

  private Remedies() {}

  /** In order of preference; empty if the lock is needed, or too little was seen. */
  public static List<Candidate> candidates(Situation situation) {
    if (situation.kinds().total() == 0 || situation.share(PairKind.UNKNOWN) > 1 - WORTHWHILE) {
      return List.of();
    }
    Optional<JdkLock> jdkLock = JdkLock.of(situation);
    Requeueing requeueing = new Requeueing(situation);
    return Stream.of(
            NeedlessOrder.remove(situation),
            Sharing.share(situation, requeueing),
            Splitting.split(situation),
            NeedlessOrder.atomic(situation),
            NeedlessSharing.privatize(situation),
            NeedlessSharing.replace(situation),
            Narrowing.narrow(situation))
        .flatMap(Optional::stream)
        .flatMap(candidate -> requeueing.correct(candidate).stream())
        .flatMap(
            candidate ->
                jdkLock.isEmpty()
                    ? Stream.of(candidate)
                    : jdkLock.get().forCaller(candidate).stream())
        .map(candidate -> withFairness(candidate, situation))
        .sorted(Comparator.comparing(Remedies::isLastResort))
        .toList();
  }

  /**
   * A collection and the program's own counter beside it usually change as one. Taking them apart
   * is advised only where no single remedy does about as well.
   */
  private static boolean isLastResort(Candidate candidate) {
    return candidate.remedy() == Remedy.REPLACE && candidate.together().contains(Remedy.ATOMIC);
  }

  /** The advice for a lock that no remedy fits. */
  public static Candidate none(Situation situation) {
    return withFairness(NeededLock.explain(situation), situation);
  }

  private static Candidate withFairness(Candidate candidate, Situation situation) {
    return WaysOut.ofFairLock(situation)
        .filter(unused -> !candidate.dropsLock())
        .map(way -> candidate.withFix(candidate.fix() + " " + way))
        .orElse(candidate);
  }
}
