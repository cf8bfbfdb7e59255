package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.internal.timing.KindTally;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * All that the choice of remedies for one role rests on.
 *
 * @param kinds the share of the contention that each kind of pair is behind
 * @param pairs how many pairs there were of each kind
 * @param holdNanos the mean length of a section
 * @param lossNanos the core time that the mean section lost to waits and hand-overs
 * @param transferNanos the time to fetch a free lock from another core, or 0 if it is not known
 * @param conditionWaits whether threads wait on a condition of the lock
 * @param failedAttempts how many try and timed acquires were seen to give up
 * @param java whether advice may name the JDK's classes
 */
public record Situation(
    LockSort lock,
    RoleEvidence evidence,
    KindTally kinds,
    KindTally pairs,
    Map<Integer, Traffic> sites,
    double holdNanos,
    double lossNanos,
    double transferNanos,
    boolean conditionWaits,
    long failedAttempts,
    List<Finding.Polling> polling,
    boolean java) {

  /**
   * What went through one site.
   *
   * @param sections how many the runs had, seen or not
   * @param holdShare its share of the role's hold time
   * @param idleShare the share of its own hold time in which the holder slept or was blocked
   * @param nanos the time that threads spent there, holding the lock or waiting for it
   */
  public record Traffic(long sections, double holdShare, double idleShare, double nanos) {}

  Traffic at(int site) {
    return Objects.requireNonNull(sites.get(site));
  }

  long sections() {
    return sites.values().stream().mapToLong(Traffic::sections).sum();
  }

  double share(PairKind kind) {
    return kinds.share(kind);
  }

  /** Whether there is more than a trace of the kind. A few long waits can drown out its own. */
  boolean shows(PairKind kind) {
    return Math.max(kinds.share(kind), pairs.share(kind)) >= NeedlessOrder.TRACE;
  }

  /** The share of all the hold time in which the holder slept or was blocked. */
  double idleShare() {
    return sites.values().stream().mapToDouble(site -> site.holdShare * site.idleShare).sum();
  }

  /** The wording for a Java program, or for a native one. */
  String say(String inJava, String inC) {
    return java ? inJava : inC;
  }
}
