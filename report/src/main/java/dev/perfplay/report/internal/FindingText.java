package dev.perfplay.report.internal;

import static dev.perfplay.report.internal.Units.count;
import static dev.perfplay.report.internal.Units.percent;
import static dev.perfplay.report.internal.Units.time;

import dev.perfplay.analysis.Advice;
import dev.perfplay.analysis.Coverage;
import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.RunSummary;
import dev.perfplay.report.internal.Fact.Topic;
import dev.perfplay.trace.Site;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A finding in words.
 *
 * @param limit how many items a list may name
 */
public record FindingText(Finding finding, RunSummary run, int limit) {
  /** Where most of the waiting is. */
  public static Site mainSite(Finding finding) {
    return finding.sites().isEmpty() ? Site.UNKNOWN : finding.sites().get(0).site();
  }

  public static String title(Finding finding) {
    return Sites.describe(mainSite(finding));
  }

  /** {@code share}, or {@code share + atomic} where only both help. */
  public static String remedies(Advice advice) {
    return Stream.concat(Stream.of(advice.remedy()), advice.together().stream())
        .map(Remedy::label)
        .collect(Collectors.joining(" + "));
  }

  /** The gain that matters: a program that goes on does not end sooner. */
  public static Estimate gain(Advice advice, RunSummary run) {
    return run.attached() ? advice.throughput() : advice.speedup();
  }

  public static boolean isUnconfirmed(Advice advice) {
    return !advice.unconfirmed().isEmpty() || !advice.races().isEmpty();
  }

  /** The remedy and its gain, for a list: {@code share, 1.43×}. */
  public String brief() {
    Advice advice = finding.advice();
    if (advice.remedy() == Remedy.NONE) {
      return "no remedy";
    }
    return remedies(advice)
        + (isUnconfirmed(advice) ? " (unconfirmed), " : ", ")
        + bound(advice)
        + Units.factor(gain(advice, run).value());
  }

  /** In the order in which a reader asks. */
  public List<Fact> facts() {
    List<Fact> facts = new ArrayList<>();
    Advice advice = finding.advice();
    facts.add(new Fact(Topic.LOCK, lock()));
    facts.add(new Fact(Topic.HOLDER, holder()));
    facts.add(new Fact(Topic.NEEDED, Verdict.explain(finding)));
    facts.add(new Fact(Topic.FIX, advice.fix()));
    facts.add(new Fact(Topic.GAIN, gains()));
    // Cautions are never cut: somebody is about to edit locking code.
    cautions(advice).forEach(caution -> facts.add(new Fact(Topic.CAUTION, caution)));
    facts.add(new Fact(Topic.WAITING, waiting()));
    waste().forEach(waste -> facts.add(new Fact(Topic.WASTE, waste)));
    advice.evidence().stream()
        .limit(limit)
        .forEach(why -> facts.add(new Fact(Topic.EVIDENCE, why)));
    facts.add(new Fact(Topic.SEEN, seen()));
    finding.alternatives().stream()
        .limit(limit)
        .forEach(other -> facts.add(new Fact(Topic.ALTERNATIVE, alternative(other))));
    return facts;
  }

  private String lock() {
    String name = finding.lock().isEmpty() ? "A lock" : Sites.shortName(finding.lock());
    List<String> others =
        finding.sites().stream()
            .skip(1)
            .map(site -> Sites.describe(site.site()))
            .distinct()
            .toList();
    return name
        + (finding.lockObjects() > 1 ? " (" + count(finding.lockObjects()) + " of them)" : "")
        + ", taken "
        + about()
        + count(finding.coverage().sections(), "time")
        + " by "
        + count(finding.threads(), "thread")
        + (others.isEmpty() ? "" : ", also in " + Units.list(others, limit));
  }

  private String holder() {
    Site site =
        finding.sites().stream()
            .max(Comparator.comparingLong(LockSite::causedWaitNanos))
            .map(LockSite::site)
            .orElse(Site.UNKNOWN);
    String caller =
        finding.blame().stream()
            .map(Finding.Blame::holder)
            .filter(stack -> !stack.isEmpty() && stack.get(0).method().equals(site.method()))
            .limit(1)
            .flatMap(List::stream)
            .filter(
                frame ->
                    site.via() == null
                        && !frame.platform()
                        && !frame.method().equals(site.method()))
            .map(frame -> ", called from " + Sites.describe(frame))
            .findFirst()
            .orElse("");
    return Sites.describe(site) + caller;
  }

  private String gains() {
    Advice advice = finding.advice();
    String ceiling = Units.factor(finding.ceiling().value());
    if (advice.remedy() == Remedy.NONE) {
      return "None from a safe change. A design without this lock would give up to "
          + ceiling
          + ".";
    }
    String whole = Units.estimate(advice.speedup()) + " for the whole run";
    String contending = Units.estimate(advice.throughput()) + " in throughput";
    String gains =
        bound(advice)
            + (run.attached() ? contending : whole + ", " + contending + " while threads contend");
    boolean atCeiling = run.attached() || ceiling.equals(Units.factor(advice.speedup().value()));
    return gains + (atCeiling ? "" : "; " + ceiling + " with no lock at all");
  }

  private static List<String> cautions(Advice advice) {
    List<String> cautions = new ArrayList<>(advice.unconfirmed());
    if (!advice.races().isEmpty()) {
      cautions.add(
          0,
          "This fix would expose a race on " + Units.list(advice.races(), Integer.MAX_VALUE) + ".");
    }
    return cautions;
  }

  private String waiting() {
    return about()
        + time(finding.waitNanos())
        + ", "
        + percent(finding.waitShare())
        + " of thread time; 99th percentile "
        + time(finding.waits().p99Nanos())
        + "; mean hold "
        + time(finding.holds().meanNanos());
  }

  private List<String> waste() {
    List<String> waste = new ArrayList<>();
    for (Finding.Polling poll : finding.polling()) {
      waste.add(
          "%s polls %s under the lock %s, which burns %s of CPU."
              .formatted(
                  Sites.describe(poll.site()),
                  Units.list(poll.fields().stream().map(Sites::shortName).toList(), limit),
                  count(poll.sections(), "time"),
                  time(poll.wastedCpuNanos())));
    }
    for (Finding.StretchedTimeout late : finding.stretchedTimeouts()) {
      waste.add(
          "At %s the lock stretched %s past a timeout of %s, at worst to %s."
              .formatted(
                  Sites.describe(late.site()),
                  count(late.waits(), "timed wait"),
                  time(late.timeoutNanos()),
                  time(late.worstNanos())));
    }
    return waste;
  }

  private String seen() {
    Coverage coverage = finding.coverage();
    String seen =
        "The accesses of "
            + count(coverage.seen())
            + " of "
            + count(coverage.sections(), "section")
            + ".";
    if (!coverage.reasons().isEmpty()) {
      List<String> reasons =
          coverage.reasons().stream().map(FindingText::reason).distinct().toList();
      seen +=
          " "
              + count(coverage.unknown())
              + " more only in part: "
              + Units.list(reasons, limit)
              + ".";
    }
    List<String> writers =
        finding.writers().stream().map(writer -> Sites.describe(writer.site())).distinct().toList();
    if (writers.isEmpty()) {
      return coverage.seen() == 0 ? seen : seen + " None wrote.";
    }
    return seen
        + (writers.size() == 1 ? " Writer: " : " Writers: ")
        + Units.list(writers, limit)
        + ".";
  }

  private static String reason(Coverage.Reason reason) {
    String what = reason.what().isEmpty() ? "unrecorded accesses" : reason.what();
    return reason.site().equals(Site.UNKNOWN)
        ? what
        : what + " in " + Sites.describe(reason.site());
  }

  private String alternative(Advice other) {
    return "%s, %s%s: %s"
        .formatted(
            remedies(other),
            bound(other),
            Units.estimate(gain(other, run)),
            String.join(
                " ", Stream.concat(Stream.of(other.fix()), cautions(other).stream()).toList()));
  }

  private String about() {
    return run.estimated() ? "about " : "";
  }

  private static String bound(Advice advice) {
    return advice.upperBound() ? "at most " : "";
  }
}
