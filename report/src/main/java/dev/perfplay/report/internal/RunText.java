package dev.perfplay.report.internal;

import static dev.perfplay.report.internal.Units.count;
import static dev.perfplay.report.internal.Units.percent;
import static dev.perfplay.report.internal.Units.time;

import dev.perfplay.analysis.Deadlock;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.NothingToReport;
import dev.perfplay.analysis.OtherWait;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.RunResult;
import dev.perfplay.analysis.RunSummary;
import dev.perfplay.trace.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What a report says about the run as a whole, in words. */
public record RunText(Report report) {
  /** Something that matters more than any finding. */
  public record Alert(String title, List<String> lines) {}

  private static final double NOTABLE_SHARE = 0.05;

  public String summary() {
    RunSummary run = report.run();
    return (report.runs().size() > 1 ? count(report.runs().size(), "run") + ", " : "")
        + (run.attached() ? "a window of " : "")
        + time(run.wallNanos())
        + ", "
        + count(run.threads(), "thread")
        + (run.cores() > 0 ? " on " + count(run.cores(), "core") : "")
        + ", "
        + count(run.sections(), "section", run.estimated())
        + (run.predictedCores() == run.cores()
            ? ""
            : "; gains are for " + count(run.predictedCores(), "core"));
  }

  public List<Alert> alerts() {
    List<Alert> alerts = new ArrayList<>();
    for (Deadlock deadlock : report.deadlocks()) {
      alerts.add(new Alert("Deadlock", deadlock.cycle().stream().map(RunText::link).toList()));
    }
    report.otherWaits().stream()
        .filter(OtherWait::limiting)
        .forEach(wait -> alerts.add(new Alert(title(wait), List.of(describe(wait)))));
    return alerts;
  }

  /** Threads that wait on a condition for each other may have built a lock of their own on it. */
  private static String title(OtherWait limit) {
    return limit.reason() == WaitReason.CONDITION
        ? "The limit is a pool or a latch built on a condition"
        : "The limit is not a lock";
  }

  /** The findings whose waiting is more than negligible. */
  public List<Finding> major() {
    return report.findings().stream().filter(finding -> !finding.minor()).toList();
  }

  public List<Finding> minor() {
    return report.findings().stream().filter(Finding::minor).toList();
  }

  /** Why there is no lock to fix, if there is none. */
  public Optional<String> nothingToFix() {
    if (!major().isEmpty()) {
      return Optional.empty();
    }
    NothingToReport reason = report.nothingToReport();
    return Optional.of(
        reason != null
            ? reason.explanation()
            : "Threads waited for locks, but too little to matter.");
  }

  /** The gain of all remedies, where there is more than one. */
  public Optional<String> together() {
    return major().stream().filter(finding -> finding.remedy() != Remedy.NONE).count() < 2
        ? Optional.empty()
        : Optional.of(
            Units.estimate(report.prediction())
                + " for the whole run with every fix. Gains do not add up.");
  }

  public String threadTime() {
    return report.time().parts().stream()
        .filter(part -> part.nanos() > 0)
        .map(part -> percent(part.share()) + " " + part.activity().label())
        .collect(Collectors.joining(", "));
  }

  /** Waits for something else that is not the limit, if long, or longer than any lock's. */
  public List<String> otherWaits() {
    long longestForLock = report.findings().stream().mapToLong(Finding::waitNanos).max().orElse(0);
    return otherWaits(wait -> wait.share() >= NOTABLE_SHARE || wait.waitNanos() > longestForLock);
  }

  public List<String> allOtherWaits() {
    return otherWaits(wait -> true);
  }

  private List<String> otherWaits(Predicate<OtherWait> shown) {
    return report.otherWaits().stream()
        .filter(wait -> !wait.limiting() && shown.test(wait))
        .map(this::describe)
        .toList();
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(report.warnings());
    if (!report.run().complete()
        && warnings.stream().noneMatch(text -> text.contains("cut short"))) {
      warnings.add(0, "The trace was cut short. This report covers the part that was recorded.");
    }
    return warnings;
  }

  public static String describe(RunResult run) {
    return "%s, %s, %s of %s unnecessary, degradation %s, waste %s a thread, all fixes %s"
        .formatted(
            time(run.run().wallNanos()),
            count(run.run().threads(), "thread"),
            count(run.pairs().ulcps()),
            count(run.pairs().total(), "pair"),
            percent(run.degradationShare()),
            percent(run.wastedPerThreadShare()),
            Units.estimate(run.prediction()));
  }

  private String describe(OtherWait wait) {
    return "%s waited for %s in %s: %s, %s of thread time, 99th percentile %s."
        .formatted(
            count(wait.threads(), "thread"),
            wait.what(),
            Sites.describe(wait.site()),
            (report.run().estimated() ? "about " : "") + time(wait.waitNanos()),
            percent(wait.share()),
            time(wait.p99Nanos()));
  }

  private static String link(Deadlock.Link link) {
    return "\"%s\" waits in %s for %s, which \"%s\" holds."
        .formatted(
            link.thread(),
            Sites.describe(link.site()),
            Sites.shortName(link.lock()),
            link.holder());
  }
}
