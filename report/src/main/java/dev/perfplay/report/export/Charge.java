package dev.perfplay.report.export;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.Waiting;
import dev.perfplay.report.internal.FindingText;
import dev.perfplay.trace.Site;
import java.util.List;
import java.util.stream.Stream;

/**
 * Waiting, charged to the stack that held the lock: that is the code to change.
 *
 * @param holder innermost frame first
 * @param need {@code needless}, {@code needed} or {@code unknown}
 */
record Charge(Finding finding, List<Site> holder, String need, long nanos) {
  static List<Charge> all(Report report) {
    return report.findings().stream()
        .flatMap(Charge::of)
        .filter(charge -> charge.nanos() > 0)
        .toList();
  }

  private static Stream<Charge> of(Finding finding) {
    List<Site> mainSite = frames(List.of(FindingText.mainSite(finding)));
    // A finding lists its largest blames only. The rest goes to its main site, so totals are right.
    Waiting rest = finding.waiting();
    Stream.Builder<Charge> charges = Stream.builder();
    for (Finding.Blame blame : finding.blame()) {
      Waiting part = blame.waiting();
      split(finding, blame.holder().isEmpty() ? mainSite : frames(blame.holder()), part)
          .forEach(charges);
      rest =
          new Waiting(
              rest.needlessNanos() - part.needlessNanos(),
              rest.neededNanos() - part.neededNanos(),
              rest.unknownNanos() - part.unknownNanos());
    }
    return Stream.concat(charges.build(), split(finding, mainSite, rest));
  }

  /** A stack that is only a platform site still has its caller. */
  private static List<Site> frames(List<Site> stack) {
    Site via = stack.get(0).via();
    return stack.size() == 1 && via != null ? List.of(stack.get(0), via) : stack;
  }

  private static Stream<Charge> split(Finding finding, List<Site> holder, Waiting waiting) {
    return Stream.of(
        new Charge(finding, holder, "needless", waiting.needlessNanos()),
        new Charge(finding, holder, "needed", waiting.neededNanos()),
        new Charge(finding, holder, "unknown", waiting.unknownNanos()));
  }
}
