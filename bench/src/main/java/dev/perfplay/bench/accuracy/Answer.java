package dev.perfplay.bench.accuracy;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.AnalysisOptions.AtMark;
import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.Report;
import dev.perfplay.bench.programs.Program;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What PerfPlay's first finding says about a subject. */
final class Answer {
  private Answer() {}

  /**
   * The finding's remedy and its gain: for the corpus that of the parallel part, and for the other
   * programs that of the whole timed run.
   */
  static Map<String, ?> of(Subject subject, Path trace) throws IOException {
    List<Finding> findings = report(subject, trace).findings();
    if (findings.isEmpty()) {
      return answer(subject.remedies().isEmpty(), "no finding", new Estimate(1, 1, 1));
    }
    Finding first = findings.get(0);
    Estimate gain = subject instanceof Subject.Real ? first.throughput() : first.speedup();
    if (subject.remedies().isEmpty()) {
      return answer(first.minor(), first.minor() ? "no finding" : first.remedy().label(), gain);
    }
    boolean culprit =
        first.sites().stream().map(LockSite::site).anyMatch(s -> isCulprit(subject, s));
    String remedy = first.remedy().label();
    return answer(
        culprit && subject.remedies().contains(remedy), culprit ? remedy : "another lock", gain);
  }

  /** Whether the report tells its reader so, as it does when the cores moved during the run. */
  static boolean asksToRecordAgain(Subject subject, Path trace) throws IOException {
    return report(subject, trace).warnings().stream().anyMatch(w -> w.contains("Record again"));
  }

  private static Report report(Subject subject, Path trace) throws IOException {
    return Analysis.analyze(List.of(Traces.open(trace)), timedPart(subject));
  }

  private static AnalysisOptions timedPart(Subject subject) {
    return subject instanceof Subject.Real
        ? AnalysisOptions.DEFAULT
        : AnalysisOptions.DEFAULT.withSpan(
            new AtMark(Program.RUN_BEGINS), new AtMark(Program.RUN_ENDS));
  }

  private static boolean isCulprit(Subject subject, Site site) {
    if (subject instanceof Subject.Real real) {
      List<String> via = real.source().list("via");
      return real.source().list("culprit").contains(site.method())
          && (via.isEmpty() || (site.via() != null && via.contains(site.via().method())));
    }
    return site.method().startsWith(Program.class.getPackageName());
  }

  private static Map<String, ?> answer(boolean right, String remedy, Estimate gain) {
    return Map.of(
        "right",
        right,
        "remedy",
        remedy,
        "gain",
        gain.value(),
        "low",
        gain.low(),
        "high",
        gain.high());
  }
}
