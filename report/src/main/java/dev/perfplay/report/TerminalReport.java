package dev.perfplay.report;

import static dev.perfplay.report.Screen.Style.BAD;
import static dev.perfplay.report.Screen.Style.BOLD;
import static dev.perfplay.report.Screen.Style.DIM;
import static dev.perfplay.report.Screen.Style.GOOD;
import static dev.perfplay.report.Screen.Style.PLACE;
import static dev.perfplay.report.Screen.Style.PLAIN;
import static dev.perfplay.report.Screen.Style.WARN;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.RunResult;
import dev.perfplay.report.internal.Fact;
import dev.perfplay.report.internal.Fact.Topic;
import dev.perfplay.report.internal.FindingText;
import dev.perfplay.report.internal.RunText;
import dev.perfplay.report.internal.Units;
import dev.perfplay.report.internal.Verdict;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The report as text, with the answer first. */
public final class TerminalReport {
  private static final int SHORT_LIST = FindingText.TERSE;
  private static final int WITH_FIX = 3;
  private static final int ONE_LINERS = 3;
  private static final Set<Topic> ALL = EnumSet.allOf(Topic.class);
  private static final Set<Topic> BRIEF = EnumSet.of(Topic.FIX, Topic.CAUTION, Topic.WASTE);

  private final Report report;
  private final RunText run;
  private final Screen screen;

  private TerminalReport(Report report, Terminal terminal) {
    this.report = report;
    this.run = new RunText(report);
    this.screen = new Screen(terminal);
  }

  /** About one screen: the first finding in full, and less of each later one. */
  public static String render(Report report, Terminal terminal) {
    return new TerminalReport(report, terminal).layOut(false);
  }

  /** Every finding in full. */
  public static String renderAll(Report report, Terminal terminal) {
    return new TerminalReport(report, terminal).layOut(true);
  }

  private String layOut(boolean all) {
    screen.paragraph(BOLD.of("PerfPlay: "), DIM.of(run.summary()));
    for (RunText.Alert alert : run.alerts()) {
      screen.blank();
      screen.paragraph(BAD.of(alert.title()));
      alert.lines().forEach(line -> screen.indented(PLAIN.of(line)));
    }
    run.nothingToFix()
        .ifPresent(
            reason -> {
              screen.blank();
              screen.paragraph(GOOD.of("No lock to fix. "), PLAIN.of(reason));
            });
    if (all) {
      report.findings().forEach(finding -> finding(finding, ALL, Integer.MAX_VALUE));
    } else {
      firstFindings();
    }
    wholeRun(all ? run.allOtherWaits() : run.otherWaits().stream().limit(SHORT_LIST).toList());
    return screen.toString();
  }

  private void firstFindings() {
    List<Finding> major = run.major();
    int explained = Math.min(WITH_FIX, major.size());
    for (int i = 0; i < explained; i++) {
      finding(major.get(i), i == 0 ? ALL : BRIEF, SHORT_LIST);
    }
    List<Finding> listed =
        (major.isEmpty() ? report.findings() : major)
            .stream().skip(explained).limit(ONE_LINERS).toList();
    int left = report.findings().size() - explained - listed.size();
    if (!listed.isEmpty() || left > 0) {
      screen.blank();
    }
    listed.forEach(finding -> heading(finding, true));
    if (left > 0) {
      String size = major.size() > explained + listed.size() ? "" : " with negligible waiting";
      screen.paragraph(DIM.of(Units.count(left, "more lock") + size + " (--all shows everything)"));
    }
  }

  private void finding(Finding finding, Set<Topic> topics, int limit) {
    screen.blank();
    heading(finding, !topics.contains(Topic.WAITING));
    Topic previous = null;
    for (Fact fact : new FindingText(finding, report.run(), limit).facts()) {
      if (topics.contains(fact.topic())) {
        String label = fact.topic() == previous ? "" : fact.label();
        switch (fact.topic()) {
          case FIX -> screen.row(BOLD.of(label), BOLD.of(fact.text()));
          case CAUTION -> screen.row(WARN.of(label), PLAIN.of(fact.text()));
          default -> screen.row(label, PLAIN.of(fact.text()));
        }
        previous = fact.topic();
      }
    }
  }

  private void heading(Finding finding, boolean withWaiting) {
    String brief = new FindingText(finding, report.run(), SHORT_LIST).brief();
    screen.paragraph(
        BOLD.of(finding.rank() + ". "),
        PLACE.of(FindingText.title(finding)),
        PLAIN.of(": " + (withWaiting ? Units.time(finding.waitNanos()) + " of " : "")),
        PLAIN.of(Verdict.of(finding).label() + " → "),
        (finding.remedy() == Remedy.NONE || finding.minor() ? PLAIN : GOOD).of(brief));
  }

  private void wholeRun(List<String> otherWaits) {
    String time = run.threadTime();
    if (time.isEmpty() && run.warnings().isEmpty()) {
      return;
    }
    screen.blank();
    run.together().ifPresent(gain -> screen.note(BOLD.of("Together: "), gain));
    if (!time.isEmpty()) {
      screen.note(DIM.of("Thread time: "), time);
    }
    otherWaits.forEach(wait -> screen.note(DIM.of("Other wait: "), wait));
    if (report.runs().size() > 1) {
      for (RunResult result : report.runs()) {
        screen.note(BOLD.of(result.label() + ": "), RunText.describe(result));
      }
    }
    run.warnings().forEach(warning -> screen.note(WARN.of("Warning: "), warning));
  }
}
