package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.timing.KindTally;
import java.util.List;
import java.util.Map;

/**
 * All that the choice of remedies for one role rests on.
 *
 * @param kinds the share of the contention that each kind of pair is behind
 * @param holdShares each site's share of the hold time
 * @param idleShares the share of each site's hold time in which the holder slept or was blocked
 * @param sections how many the runs had, seen or not
 * @param holdNanos the mean length of a section
 * @param conditionWaits whether threads wait on a condition of the lock
 * @param failedAttempts how many try and timed acquires were seen to give up
 * @param java whether advice may name the JDK's classes
 */
public record Situation(
    LockSort lock,
    RoleEvidence evidence,
    KindTally kinds,
    Map<Integer, Double> holdShares,
    Map<Integer, Double> idleShares,
    long sections,
    double holdNanos,
    boolean conditionWaits,
    long failedAttempts,
    List<Finding.Polling> polling,
    boolean java) {

  double share(PairKind kind) {
    return kinds.share(kind);
  }

  /** The share of all the hold time in which the holder slept or was blocked. */
  double idleShare() {
    return holdShares.entrySet().stream()
        .mapToDouble(site -> site.getValue() * idleShares.getOrDefault(site.getKey(), 0.0))
        .sum();
  }

  /** The wording for a Java program, or for a native one. */
  String say(String inJava, String inC) {
    return java ? inJava : inC;
  }
}
