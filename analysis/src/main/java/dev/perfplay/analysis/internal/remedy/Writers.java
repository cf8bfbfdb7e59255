package dev.perfplay.analysis.internal.remedy;

import dev.perfplay.analysis.internal.evidence.FieldUse;
import java.util.function.Predicate;

/**
 * How much of a role's traffic writes what its readers read.
 *
 * @param ofSections their share of the sections
 * @param ofHold their share of the hold time
 */
record Writers(double ofSections, double ofHold) {
  /**
   * A read-write lock does not spin. At a write, the writer parks for the readers and they for it,
   * and the cores idle until each is woken.
   */
  private static final double PARKING_NANOS = 40_000;

  static Writers of(Situation situation, Predicate<Field> data) {
    RoleEvidence role = situation.evidence();
    double sections = 0;
    double hold = 0;
    for (int site : role.sites()) {
      double writing = writingShare(role, site, data);
      sections += writing * situation.at(site).sections();
      hold += writing * situation.at(site).holdShare();
    }
    return new Writers(sections / Math.max(1, situation.sections()), hold);
  }

  /** What they would add to the mean section under a read-write lock. */
  double parkingNanos() {
    return ofSections * PARKING_NANOS;
  }

  /** The chance that a holder or its waiter is one, if they meet at random. */
  double inMeetings() {
    return 1 - (1 - ofHold) * (1 - ofSections);
  }

  private static double writingShare(RoleEvidence role, int site, Predicate<Field> data) {
    long writing = 0;
    for (RoleEvidence.Seen at : role.seen()) {
      if (at.site() == site) {
        writing += at.uses().stream().mapToLong(use -> writing(role, use, data)).max().orElse(0);
      }
    }
    return Math.min(1, (double) writing / Math.max(1, role.known(site)));
  }

  private static long writing(RoleEvidence role, FieldUse use, Predicate<Field> data) {
    Field field = role.fieldOf(use);
    return field != null && data.test(field) ? use.writingSections : 0;
  }
}
