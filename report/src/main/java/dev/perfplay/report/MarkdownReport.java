package dev.perfplay.report;

import static dev.perfplay.report.internal.PlainText.markdown;
import static dev.perfplay.report.internal.PlainText.markdownCode;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.RunResult;
import dev.perfplay.report.internal.Fact;
import dev.perfplay.report.internal.FindingText;
import dev.perfplay.report.internal.RunText;
import dev.perfplay.report.internal.Units;
import dev.perfplay.report.internal.Verdict;
import java.util.List;

/** A summary for a pull request, in GitHub's Markdown. */
public final class MarkdownReport {
  // A comment on GitHub may have 65,536 characters.
  private static final int LISTED = 20;
  private static final int EXPLAINED = 3;
  private static final int LIST_LIMIT = 5;

  private MarkdownReport() {}

  public static String render(Report report) {
    RunText run = new RunText(report);
    MarkdownPage page = new MarkdownPage("PerfPlay: lock contention");
    page.paragraph(run.summary());
    for (RunText.Alert alert : run.alerts()) {
      page.note(alert.title(), String.join(" ", alert.lines()));
    }
    run.nothingToFix().ifPresent(reason -> page.note("No lock to fix", reason));
    page.table(
        List.of("#", "Lock", "Waiting", "Kind", "Remedy and gain"),
        run.major().stream().limit(LISTED).map(finding -> row(finding, report)).toList());
    int left = report.findings().size() - Math.min(LISTED, run.major().size());
    if (left > 0) {
      page.paragraph("Not listed: " + Units.count(left, "lock") + " with less to gain.");
    }
    run.together().ifPresent(gain -> page.note("Together", gain));
    for (Finding finding : run.major().stream().limit(EXPLAINED).toList()) {
      page.heading(finding.rank() + ". " + markdownCode(FindingText.title(finding)));
      for (Fact fact : new FindingText(finding, report.run(), LIST_LIMIT).facts()) {
        page.item(fact.label(), fact.text());
      }
    }
    if (!run.threadTime().isEmpty()) {
      page.note("Thread time", run.threadTime());
    }
    run.otherWaits().forEach(wait -> page.note("Other wait", wait));
    if (report.runs().size() > 1) {
      for (RunResult result : report.runs()) {
        page.item(result.label(), RunText.describe(result));
      }
    }
    run.warnings().forEach(warning -> page.note("Warning", warning));
    return page.toString();
  }

  private static List<String> row(Finding finding, Report report) {
    return List.of(
        String.valueOf(finding.rank()),
        markdownCode(FindingText.title(finding)),
        Units.time(finding.waitNanos()) + " of " + Verdict.of(finding).label(),
        finding.kind().label(),
        markdown(new FindingText(finding, report.run(), LIST_LIMIT).brief()));
  }
}
