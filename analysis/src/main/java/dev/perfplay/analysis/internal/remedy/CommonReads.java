package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.predict.Fix;
import dev.perfplay.trace.Site;
import java.util.List;

/**
 * What a split by key or thread leaves open. Its sections also read data that belongs to no key,
 * and a site whose accesses were never seen may be the one that changes it.
 *
 * @param advice a sentence to append, or nothing
 * @param nanos what following it adds to each section
 */
record CommonReads(String advice, double nanos) {
  static final CommonReads NONE = new CommonReads("", 0);

  /** Where a writer can take every one of the new locks. */
  static CommonReads underAllLocks(RoleEvidence role) {
    return guard(role, "Take all of the new locks there.", 0);
  }

  /** Where there may be a lock for each thread, and so no list of them for a writer to take. */
  static CommonReads amongThreads(Situation situation) {
    RoleEvidence role = situation.evidence();
    if (situation.holdNanos() < Fix.READ_WRITE_LOCK_PAYS_NANOS) {
      return guard(role, "Publish it as an immutable snapshot there.", 0);
    }
    String how =
        "Take the write side of %s there, and its read side in the sections."
            .formatted(situation.say("a ReentrantReadWriteLock", "a pthread_rwlock_t"));
    return guard(role, how, SharedData.readSideNanos(situation));
  }

  private static CommonReads guard(RoleEvidence role, String how, double nanos) {
    List<Site> unseen = Doubts.unseenSites(role);
    return unseen.isEmpty() || role.fields(field -> !field.isWritten()).isEmpty()
        ? NONE
        : new CommonReads(
            " What the sections only read may be changed in %s. %s"
                .formatted(Words.sites(unseen), how),
            nanos);
  }
}
