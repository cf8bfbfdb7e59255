package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.evidence.Samples;
import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.timing.KindTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Where a thread would wait after a remedy. One that checks a flag under the lock and then writes
 * under it waits at the check, needlessly; but freed from that, it waits as long at the write. So
 * each thread's sections are compared with the others' by their share of the hold time.
 */
final class Requeueing {
  /** The samples are few, so only a difference this large overrules the waiting that was seen. */
  private static final double CLEAR_DIFFERENCE = 0.25;

  private static final double NEGLIGIBLE_SHARE = 0.02;
  private static final int HOLDERS_FOR_EACH_SITE = 12;

  private record Weighted(Hold hold, double weight) {}

  /** One thread's sections by hold time, and the time that it spends at the lock, waiting too. */
  private static final class Waiter {
    final List<Weighted> sections = new ArrayList<>();
    double nanos;
  }

  /** What one section meets in other threads. A thread's sections weigh as much as its time. */
  private record Meetings(KindTally kinds, double weight) {}

  private final Situation situation;
  private final List<Meetings> meetings = new ArrayList<>();

  Requeueing(Situation situation) {
    this.situation = situation;
    RoleEvidence role = situation.evidence();
    for (Evidence run : role.runs()) {
      List<Weighted> holders = new ArrayList<>();
      Map<Integer, Waiter> waiters = new HashMap<>();
      for (RoleEvidence.Seen at : role.seen()) {
        if (at.run() == run) {
          addSite(at, situation.at(at.site()), holders, waiters);
        }
      }
      waiters.values().forEach(own -> addThread(own, holders));
    }
  }

  /** The candidate with what would really stay exclusive, if it is then still worth making. */
  Optional<Candidate> correct(Candidate candidate) {
    if (candidate.dropsConflicts() || !candidate.dropsLock()) {
      return Optional.of(candidate);
    }
    Predicate<PairKind> excludes = kind -> !frees(candidate, kind);
    if (!staysClearlyMore(excludes, candidate.exclusiveShare())) {
      return Optional.of(candidate);
    }
    double stays = candidate.remedy() == Remedy.SPLIT ? busiest(excludes) : excludedBy(excludes);
    return 1 - stays < Remedies.WORTHWHILE
        ? Optional.empty()
        : Optional.of(candidate.withExclusiveShare(stays));
  }

  /** Why there is no remedy though much of the waiting is needless, if this is the reason. */
  Optional<String> explain() {
    Predicate<PairKind> conflicts = PairKind.TRUE_CONFLICT::equals;
    return staysClearlyMore(conflicts, 0)
        ? Optional.of(
            "The threads that wait needlessly would only wait again in their longer sections, which conflict for %s of the hold time."
                .formatted(Words.percent(busiest(conflicts))))
        : Optional.empty();
  }

  /** The share of the hold time that would keep a thread's sections out, if these kinds did. */
  double excludedBy(Predicate<PairKind> excludes) {
    return mean(excludes, 1);
  }

  private boolean staysClearlyMore(Predicate<PairKind> excludes, double expected) {
    double seen = shareOf(situation.kinds(), excludes);
    return excludedBy(excludes) > Math.max(seen, expected) + CLEAR_DIFFERENCE;
  }

  /** The share of the hold time that keeps out a section which waits, as at the busiest lock. */
  private double busiest(Predicate<PairKind> excludes) {
    return mean(excludes, 2) / excludedBy(excludes);
  }

  /** The mean of a power of the share of the hold time that keeps a section out. */
  private double mean(Predicate<PairKind> excludes, int power) {
    double weight = 0;
    double sum = 0;
    for (Meetings section : meetings) {
      weight += section.weight;
      sum += section.weight * Math.pow(shareOf(section.kinds, excludes), power);
    }
    return weight == 0 ? 0 : sum / weight;
  }

  private static double shareOf(KindTally kinds, Predicate<PairKind> test) {
    return Arrays.stream(PairKind.values()).filter(test).mapToDouble(kinds::share).sum();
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
      Situation.Traffic traffic,
      List<Weighted> holders,
      Map<Integer, Waiter> waiters) {
    double share = traffic.holdShare();
    if (share >= NEGLIGIBLE_SHARE) {
      List<Weighted> few =
          weighted(at.sections().samples, 1).stream().limit(HOLDERS_FOR_EACH_SITE).toList();
      double kept = few.stream().mapToDouble(Weighted::weight).sum();
      few.forEach(it -> holders.add(new Weighted(it.hold, share * it.weight / kept)));
    }
    Map<Integer, Samples> byThread = at.sections().samplesByThread;
    double all = Math.max(1, byThread.values().stream().mapToDouble(Samples::length).sum());
    byThread.forEach(
        (thread, own) -> {
          Waiter waiter = waiters.computeIfAbsent(thread, unused -> new Waiter());
          List<Weighted> sections = weighted(own, share * own.length() / all);
          waiter.sections.addAll(sections);
          // One thread may fill the site's sample, and would then meet nobody.
          holders.addAll(share >= NEGLIGIBLE_SHARE ? sections : List.of());
          waiter.nanos += traffic.nanos() * own.length() / all;
        });
  }

  private static List<Weighted> weighted(Samples samples, double total) {
    return samples.sections().entrySet().stream()
        .map(sample -> new Weighted(sample.getKey(), total * sample.getValue()))
        .toList();
  }

  private void addThread(Waiter thread, List<Weighted> holders) {
    double total = thread.sections.stream().mapToDouble(Weighted::weight).sum();
    for (Weighted waiter : thread.sections) {
      if (waiter.weight > NEGLIGIBLE_SHARE * total) {
        meetings.add(new Meetings(met(waiter.hold, holders), thread.nanos * waiter.weight / total));
      }
    }
  }

  private static KindTally met(Hold waiter, List<Weighted> holders) {
    KindTally kinds = new KindTally();
    for (Weighted holder : holders) {
      if (canMeet(holder.hold, waiter)) {
        kinds.add(holder.hold.kindWith(waiter), holder.weight);
      }
    }
    return kinds;
  }

  private static boolean canMeet(Hold a, Hold b) {
    return a.lock.id == b.lock.id && a.thread != b.thread && !(a.shared && b.shared);
  }
}
