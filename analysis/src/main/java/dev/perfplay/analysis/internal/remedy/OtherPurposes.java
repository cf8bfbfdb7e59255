package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.section.Dealings;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Cautions about what a lock may be for, besides guarding data. */
final class OtherPurposes {
  private static final double MOSTLY = 0.5;

  private OtherPurposes() {}

  /** For advice that drops the lock. */
  static List<String> of(Situation situation) {
    RoleEvidence role = situation.evidence();
    List<String> doubts = new ArrayList<>();
    if (situation.idleShare() > MOSTLY) {
      doubts.add(
          "Holders mostly sleep or wait for I/O. If the lock is there to let only one do so at a time, keep it.");
    }
    if (situation.failedAttempts() > 0) {
      doubts.add(
          "Threads try the lock and give up while it is held. If they then skip the work, keep the lock, or all will do it.");
    }
    if (situation.conditionWaits()) {
      doubts.add("Threads wait on a condition of this lock, and those sections still need it.");
    }
    List<Site> signalling = signalling(role);
    if (!signalling.isEmpty()) {
      doubts.add(
          "In %s, sections signal a condition. Keep the lock around that, or %s."
              .formatted(
                  Words.sites(signalling),
                  situation.say("the call throws", "a waiter can miss the signal")));
    }
    List<Site> inverting = inverting(role);
    if (!inverting.isEmpty()) {
      doubts.add(
          "In %s, sections take two more locks in both orders. Without this lock they can deadlock, so give those one order first."
              .formatted(Words.sites(inverting)));
    }
    return doubts;
  }

  static List<Site> signalling(RoleEvidence role) {
    return sites(role, dealings -> dealings.signalled);
  }

  private static List<Site> inverting(RoleEvidence role) {
    Set<Dealings.Nesting> all =
        Arrays.stream(role.sites())
            .boxed()
            .flatMap(role::dealingsAt)
            .flatMap(dealings -> dealings.nestings.stream())
            .collect(Collectors.toSet());
    return sites(
        role,
        dealings -> dealings.nestings.stream().anyMatch(each -> all.contains(each.reversed())));
  }

  private static List<Site> sites(RoleEvidence role, Predicate<Dealings> test) {
    return Arrays.stream(role.sites())
        .filter(site -> role.dealingsAt(site).anyMatch(test))
        .mapToObj(role.symbols()::site)
        .toList();
  }
}
