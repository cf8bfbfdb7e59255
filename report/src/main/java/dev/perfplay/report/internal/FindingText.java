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
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A finding in words.
 *
 * @param limit how many items a list may name; with {@link #TERSE}, it aims at half a screen
 */
public record FindingText(Finding finding, RunSummary run, int limit) {
  public static final int TERSE = 2;

  private static final double WORTH_A_HEADING = 1.02;

  private static final Set<Topic> IN_FULL = Set.of(Topic.HOLDER, Topic.FIX, Topic.ALTERNATIVE);

  /** A class before a method, where the file that follows names it again. */
  private static final Pattern REPEATED_CLASS =
      Pattern.compile("(?<![\\w$.])(\\w+)\\.(?=[\\w$]+ \\(\\1\\.\\w+:\\d)");

  /** Where most of the waiting is. */
  public static Site mainSite(Finding finding) {
    return finding.sites().isEmpty() ? Site.UNKNOWN : finding.sites().get(0).site();
  }

  public static String title(Finding finding) {
    return Sites.describe(Sites.editable(mainSite(finding)));
  }

  /** {@code share}, or {@code share + atomic} where only both help. */
  public static String remedies(Advice advice) {
    return Stream.concat(Stream.of(advice.remedy()), advice.together().stream())
        .map(Remedy::label)
        .collect(Collectors.joining(" + "));
  }

  /** The gain that matters: a program that goes on, or runs for a set time, does not end sooner. */
  private String gain(Advice advice) {
    String whole = Units.factor(advice.speedup().value());
    String contending = Units.factor(advice.throughput().value());
    if (run.attached()) {
      return contending;
    }
    return whole.equals(Units.factor(1)) && advice.throughput().value() >= WORTH_A_HEADING
        ? contending + " in throughput"
        : whole;
  }

  public static boolean isUnconfirmed(Advice advice) {
    return !advice.unconfirmed().isEmpty() || !advice.races().isEmpty();
  }

  /** The remedy and its gain, for a list: {@code share, 1.43×}. */
  public String brief() {
    return brief(finding.advice());
  }

  private String brief(Advice advice) {
    if (advice.remedy() == Remedy.NONE) {
      return "no remedy";
    }
    return remedies(advice)
        + (isUnconfirmed(advice) ? " (unconfirmed), " : ", ")
        + bound(advice)
        + gain(advice);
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
    shownCautions(advice).forEach(caution -> facts.add(new Fact(Topic.CAUTION, caution)));
    facts.add(new Fact(Topic.WAITING, waiting()));
    waste().forEach(waste -> facts.add(new Fact(Topic.WASTE, waste)));
    advice.evidence().stream()
        .limit(terse() ? 1 : limit)
        .forEach(why -> facts.add(new Fact(Topic.EVIDENCE, why)));
    facts.add(new Fact(Topic.SEEN, seen()));
    finding.alternatives().stream()
        .limit(terse() ? 1 : limit)
        .forEach(other -> facts.add(new Fact(Topic.ALTERNATIVE, alternative(other))));
    return terse() ? facts.stream().map(FindingText::shorten).toList() : facts;
  }

  private boolean terse() {
    return limit <= TERSE;
  }

  private static Fact shorten(Fact fact) {
    return IN_FULL.contains(fact.topic())
        ? fact
        : new Fact(fact.topic(), REPEATED_CLASS.matcher(fact.text()).replaceAll(""));
  }

  /** Somebody is about to edit locking code, so no caution is left out in silence. */
  private List<String> shownCautions(Advice advice) {
    List<String> cautions = cautions(advice);
    if (!terse() || cautions.size() <= TERSE + 1) {
      return cautions;
    }
    String rest =
        count(cautions.size() - TERSE, "more caution") + ": read them with --all before you edit.";
    return Stream.concat(cautions.stream().limit(TERSE), Stream.of(rest)).toList();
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
        + Units.count(finding.coverage().sections(), "time", run.estimated())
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
    if (advice.remedy() == Remedy.NONE) {
      return "None without a remedy; a design with no lock here would give up to "
          + both(finding.ceiling(), finding.throughputCeiling(), e -> Units.factor(e.value()));
    }
    String ceiling = Units.factor(finding.ceiling().value());
    boolean atCeiling = run.attached() || ceiling.equals(Units.factor(advice.speedup().value()));
    return bound(advice)
        + both(advice.speedup(), advice.throughput(), Units::estimate)
        + (atCeiling ? "" : "; " + ceiling + " with no lock at all");
  }

  /** An attach sees no whole run, and a figure is not said twice. */
  private String both(Estimate speedup, Estimate throughput, Function<Estimate, String> words) {
    String whole = words.apply(speedup) + " for the whole run";
    String contending = words.apply(throughput) + " in throughput";
    boolean same = Units.factor(speedup.value()).equals(Units.factor(throughput.value()));
    return run.attached() ? contending : same ? whole : whole + ", " + contending;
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
        + (finding.holds().count() == 0 ? "" : "; mean hold " + time(finding.holds().meanNanos()));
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
        (coverage.seen() == 0 ? "None" : "The accesses of " + count(coverage.seen()))
            + " of "
            + count(coverage.sections(), "section", run.estimated());
    if (coverage.unknown() > 0) {
      List<String> reasons =
          coverage.reasons().stream().map(FindingText::reason).distinct().toList();
      seen +=
          coverage.seen() == 0
              ? " whole, and part of " + count(coverage.unknown())
              : ", and part of " + count(coverage.unknown()) + " more";
      seen += terse() || reasons.isEmpty() ? "" : " (" + Units.list(reasons, limit) + ")";
    }
    List<String> writers =
        finding.writers().stream()
            .map(Finding.Writer::site)
            .sorted(Comparator.comparing(Site::platform))
            .map(Sites::describe)
            .distinct()
            .toList();
    if (writers.isEmpty()) {
      return seen + (coverage.seen() == 0 ? "." : "; no write.");
    }
    return seen + "; written by " + Units.list(writers, limit) + ".";
  }

  private static String reason(Coverage.Reason reason) {
    return reason.what().isEmpty() ? "unrecorded accesses" : reason.what();
  }

  private String alternative(Advice other) {
    String text = brief(other) + ": " + other.fix();
    List<String> further = new ArrayList<>(cautions(other));
    further.removeAll(cautions(finding.advice()));
    return terse() || further.isEmpty() ? text : text + " " + String.join(" ", further);
  }

  private String about() {
    return run.estimated() ? "about " : "";
  }

  private static String bound(Advice advice) {
    return advice.upperBound() ? "at most " : "";
  }
}
