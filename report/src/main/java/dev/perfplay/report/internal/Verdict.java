package dev.perfplay.report.internal;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Waiting;
import java.util.ArrayList;
import java.util.List;

/** Whether a lock's waiting was needed. It speaks of the waits: a rare writer may need the lock. */
public enum Verdict {
  NEEDLESS("needless waiting"),
  MOSTLY_NEEDLESS("mostly needless waiting"),
  AVOIDABLE("avoidable waiting"),
  NEEDED("needed waiting"),
  UNKNOWN("waiting of unknown cause");

  private static final double NEARLY_ALL = 0.95;

  private final String label;

  Verdict(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  public static Verdict of(Finding finding) {
    Waiting waiting = finding.waiting();
    if (waiting.needlessShare() > 0.5) {
      // One conflict is enough to withhold a plain "no".
      boolean conflicts = waiting.neededNanos() > 0 || !finding.conflicts().isEmpty();
      return waiting.needlessShare() >= NEARLY_ALL && !conflicts ? NEEDLESS : MOSTLY_NEEDLESS;
    }
    if (finding.remedy() != Remedy.NONE) {
      return AVOIDABLE;
    }
    return waiting.unknownShare() > waiting.neededShare() ? UNKNOWN : NEEDED;
  }

  /** The answer to "was the wait needed?", with its reason. */
  public static String explain(Finding finding) {
    String answer =
        switch (of(finding)) {
          case NEEDLESS -> "No";
          case MOSTLY_NEEDLESS -> "Mostly not";
          case AVOIDABLE -> finding.kind().isUlcp() ? "In part" : "Only as the code stands";
          case NEEDED -> finding.kind().isUlcp() ? "In part" : "Yes";
          case UNKNOWN -> "Not known";
        };
    String reason =
        finding.kind() == PairKind.TRUE_CONFLICT && !finding.conflicts().isEmpty()
            ? "holder and waiter conflict on " + conflicts(finding)
            : meaning(finding.kind());
    return answer + ": " + reason + " (" + finding.kind().label() + ")." + split(finding);
  }

  /** What a kind says about two sections. */
  public static String meaning(PairKind kind) {
    return switch (kind) {
      case NULL_LOCK -> "holder or waiter touched nothing shared";
      case READ_READ -> "holder and waiter only read";
      case DISJOINT_WRITE -> "holder and waiter touched different data";
      case BENIGN -> "either order gives the same result";
      case TRUE_CONFLICT -> "the order of holder and waiter matters";
      case UNKNOWN -> "the accesses under the lock were not all seen";
    };
  }

  private static String split(Finding finding) {
    Waiting waiting = finding.waiting();
    List<String> parts = new ArrayList<>();
    if (waiting.needlessNanos() > 0) {
      parts.add(Units.percent(waiting.needlessShare()) + " was needless");
    }
    if (waiting.neededNanos() > 0) {
      boolean unnamed = finding.kind() != PairKind.TRUE_CONFLICT && !finding.conflicts().isEmpty();
      parts.add(
          Units.percent(waiting.neededShare())
              + " was needed"
              + (unnamed ? " (for " + conflicts(finding) + ")" : ""));
    }
    if (waiting.unknownNanos() > 0) {
      parts.add(Units.percent(waiting.unknownShare()) + " is unknown");
    }
    return parts.size() < 2 ? "" : " Of the waiting, " + Units.list(parts, 3) + ".";
  }

  private static String conflicts(Finding finding) {
    return Units.list(
        finding.conflicts().stream().map(conflict -> Sites.shortName(conflict.name())).toList(), 3);
  }
}
