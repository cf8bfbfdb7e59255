package dev.perfplay.analysis.internal.remedy;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What can take the place of a JDK object and its lock.
 *
 * @param nanos what it would add to each section
 */
record Substitute(String fix, double nanos, List<String> doubts) {
  private static final String PASSING_ITEMS =
      "The gain holds only if no item needs to pass between threads. On sections this short, a shared concurrent queue is no faster than the lock.";

  /** For the class with this simple name. */
  static Substitute of(String owner, Situation situation) {
    RoleEvidence role = situation.evidence();
    boolean queue = JdkClasses.becomesQueue(owner);
    if (queue && !SharedData.queuePays(situation) && !passesItemsOn(situation)) {
      String fix = "Replace the %s with one for each thread, and drop the lock.".formatted(owner);
      return new Substitute(fix, 0, List.of(PASSING_ITEMS));
    }
    String fix =
        situation.conditionWaits()
            ? "Replace the %s and its condition with a LinkedBlockingQueue, whose two ends have a lock each."
                .formatted(owner)
            : "Replace the %s with %s, and drop the lock."
                .formatted(owner, JdkClasses.replacementFor(owner));
    if (!JdkClasses.isCollection(owner)) {
      return new Substitute(fix, 0, Doubts.keepsPlace(role));
    }
    if (JdkClasses.isMap(owner)) {
      fix += JdkClasses.forSets(role.owners(field -> true));
    }
    List<String> doubts = Atomicity.ofCollection(role);
    if (doubts.isEmpty()) {
      fix += " Calls on it that must happen as one need a single operation.";
    }
    return new Substitute(fix, nanos(owner, queue, situation), doubts);
  }

  /** Whether some threads only fill it and others only empty it. */
  private static boolean passesItemsOn(Situation situation) {
    Map<Integer, Set<Integer>> sitesByThread = new HashMap<>();
    for (Sample sample : situation.evidence().samples()) {
      sitesByThread
          .computeIfAbsent(sample.hold().thread, unused -> new HashSet<>())
          .add(sample.site());
    }
    Set<Set<Integer>> habits = Set.copyOf(sitesByThread.values());
    return situation.conditionWaits()
        || habits.stream()
            .anyMatch(one -> habits.stream().anyMatch(other -> Collections.disjoint(one, other)));
  }

  private static double nanos(String owner, boolean queue, Situation situation) {
    if (queue) {
      return SharedData.queueNanos(situation);
    }
    // Most of a cache's writes only keep its order, and go with it.
    return owner.equals("LinkedHashMap") ? 0 : SharedData.byKeyNanos(situation);
  }
}
