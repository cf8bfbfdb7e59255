package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.evidence.Samples;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.timing.KindTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where a thread would wait after a remedy. One that checks a flag under the lock and then writes
 * under it waits at the check, needlessly; but freed from that, it waits as long at the write. So
 * each thread's sections are compared with the others' by their share of the hold time.
 */
final class Requeueing {
  /** The samples are few, so only a difference this large overrules the waiting that was seen. */
  private static final double CLEAR_DIFFERENCE = 0.25;

  private static final double NEGLIGIBLE_SITE = 0.02;
  private static final int HOLDERS_FOR_EACH_SITE = 12;

  private record Weighted(Hold hold, double weight) {}

  /** Each thread has an equal part in it. */
  private final KindTally meetings = new KindTally();

  Requeueing(Situation situation) {
    RoleEvidence role = situation.evidence();
    for (var run : role.runs()) {
      List<Weighted> holders = new ArrayList<>();
      Map<Integer, List<Weighted>> waiters = new HashMap<>();
      for (RoleEvidence.Seen at : role.seen()) {
        double share = situation.holdShares().getOrDefault(at.site(), 0.0);
        if (at.run() == run) {
          addSite(at, share, holders, waiters);
        }
      }
      waiters.values().forEach(own -> addThread(own, holders));
    }
  }

  /** The candidate with what would really stay exclusive, if it is then still worth making. */
  Optional<Candidate> correct(Candidate candidate) {
    if (candidate.dropsConflicts() || !candidate.dropsLock() || meetings.total() == 0) {
      return Optional.of(candidate);
    }
    double stays =
        Arrays.stream(PairKind.values())
            .filter(kind -> !frees(candidate, kind))
            .mapToDouble(meetings::share)
            .sum();
    if (stays < candidate.exclusiveShare() + CLEAR_DIFFERENCE) {
      return Optional.of(candidate);
    }
    return 1 - stays < Remedies.WORTHWHILE
        ? Optional.empty()
        : Optional.of(candidate.withExclusiveShare(stays));
  }

  /** Why there is no remedy though much of the waiting is needless, if this is the reason. */
  Optional<String> explain(Situation situation) {
    double conflicting = meetings.share(PairKind.TRUE_CONFLICT);
    return conflicting < situation.share(PairKind.TRUE_CONFLICT) + CLEAR_DIFFERENCE
        ? Optional.empty()
        : Optional.of(
            "The threads that wait needlessly would only wait again in their longer sections, which conflict for %s of the hold time."
                .formatted(Words.percent(conflicting)));
  }

  private static boolean frees(Candidate candidate, PairKind kind) {
    return switch (kind) {
      case NULL_LOCK -> true;
      case READ_READ -> candidate.remedy() != Remedy.REMOVE;
      case DISJOINT_WRITE ->
          candidate.remedy() == Remedy.SPLIT || candidate.remedy() == Remedy.ATOMIC;
      case BENIGN -> candidate.includes(Remedy.ATOMIC);
      case TRUE_CONFLICT, UNKNOWN -> false;
    };
  }

  private static void addSite(
      RoleEvidence.Seen at,
      double share,
      List<Weighted> holders,
      Map<Integer, List<Weighted>> waiters) {
    Samples all = at.sections().samples;
    if (share >= NEGLIGIBLE_SITE) {
      List<Weighted> few = weighted(all, 1).stream().limit(HOLDERS_FOR_EACH_SITE).toList();
      double kept = few.stream().mapToDouble(Weighted::weight).sum();
      few.forEach(it -> holders.add(new Weighted(it.hold, share * it.weight / kept)));
    }
    at.sections()
        .samplesByThread
        .forEach(
            (thread, own) ->
                waiters
                    .computeIfAbsent(thread, unused -> new ArrayList<>())
                    .addAll(weighted(own, share * own.length() / Math.max(1, all.length()))));
  }

  private static List<Weighted> weighted(Samples samples, double total) {
    return samples.sections().entrySet().stream()
        .map(sample -> new Weighted(sample.getKey(), total * sample.getValue()))
        .toList();
  }

  private void addThread(List<Weighted> own, List<Weighted> holders) {
    KindTally kinds = new KindTally();
    double least = NEGLIGIBLE_SITE * own.stream().mapToDouble(Weighted::weight).sum();
    for (Weighted waiter : own) {
      for (Weighted holder : waiter.weight < least ? List.<Weighted>of() : holders) {
        if (canMeet(holder.hold, waiter.hold)) {
          kinds.add(kindOf(holder.hold, waiter.hold), holder.weight * waiter.weight);
        }
      }
    }
    meetings.add(kinds, kinds.total() == 0 ? 0 : 1 / kinds.total());
  }

  private static boolean canMeet(Hold a, Hold b) {
    return a.lock.id == b.lock.id && a.thread != b.thread && !(a.shared && b.shared);
  }

  private static PairKind kindOf(Hold a, Hold b) {
    return a.acquired <= b.acquired
        ? a.footprint.kindBefore(b.footprint)
        : b.footprint.kindBefore(a.footprint);
  }
}
