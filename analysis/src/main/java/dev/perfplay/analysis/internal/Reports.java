package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Deadlock;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.NothingToReport;
import dev.perfplay.analysis.OtherWait;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.ReplaySummary;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.RunSummary;
import dev.perfplay.analysis.TimeBreakdown;
import dev.perfplay.analysis.internal.survey.Survey;
import dev.perfplay.analysis.internal.timing.KindTally;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Makes the report of one or more traces. */
public final class Reports {
  /** A finding is minor if its gain, and its share of its threads' time, are both below this. */
  private static final double MINOR = 0.01;

  /** The share for a lock that is hardly used. */
  private static final double PASSING = 0.05;

  private static final int FEW_SECTIONS = 100;

  /** A lock whose remedy gains this much is the limit, even where a queue fills up behind it. */
  private static final double LOCK_BOUND = 1.1;

  private static final long SHORT_RUN_NANOS = 1_000_000_000;

  private final Study study;
  private final List<Run> runs;

  private Reports(Study study) {
    this.study = study;
    this.runs = study.runs;
  }

  public static Report of(List<Trace> traces, AnalysisOptions options) throws IOException {
    return new Reports(new Study(traces, options)).report();
  }

  private Report report() throws IOException {
    TimeBreakdown time = timeBreakdown();

    KindTally pairs = new KindTally();
    Fusion fusion = new Fusion();
    OtherWaits otherWaits = new OtherWaits();
    List<Deadlock> deadlocks = new ArrayList<>();
    for (Run run : runs) {
      pairs.add(run.totals.allPairs(), 1);
      run.addPairsTo(fusion);
      otherWaits.add(run.totals.survey);
      deadlocks.addAll(Deadlocks.of(run.totals.survey, study.symbols));
    }
    double threadNanos = (double) time.threadNanos();
    List<OtherWait> waits = otherWaits.ranked(study.symbols, threadNanos, longestLockWait());
    List<Finding> findings = findings(threadNanos, waits.stream().anyMatch(OtherWait::limiting));
    return new Report(
        summary(),
        pairs.asPairs(),
        new ReplaySummary(
            sum(run -> run.replay.originalNanos()),
            sum(run -> run.replay.ulcpFreeNanos()),
            sum(run -> run.replay.degradationNanos()),
            sum(run -> run.replay.wastedNanos())),
        fusion.groups(),
        Gain.over(runs, this::gainOfAll).speedup(),
        findings,
        time,
        waits,
        deadlocks,
        runs.stream().map(run -> run.result(gainOfAll(run).speedup())).toList(),
        warnings(findings),
        findings.isEmpty() ? whyNothing() : null);
  }

  /** What a pool's or a queue's waiting must exceed for it to be the limit. */
  private double longestLockWait() {
    return study.diagnoses.stream()
        .mapToDouble(
            d ->
                d.gain().speedup().value() >= LOCK_BOUND
                    ? Double.MAX_VALUE
                    : d.role.waiting.total())
        .max()
        .orElse(0);
  }

  private boolean isMinor(Diagnosis diagnosis, boolean limitedElsewhere) {
    RoleView role = diagnosis.role;
    double share = role.waiting.total() / ((double) study.wallNanos() * role.threads());
    // Such as the locks of class loading: a few waits at the start, too early to be watched.
    boolean passing =
        role.kinds().greatest() == PairKind.UNKNOWN
            && role.sum(times -> times.observed) < FEW_SECTIONS;
    // However long threads wait here, they would only wait longer for what holds the program back.
    return (limitedElsewhere || share < (passing ? PASSING : MINOR))
        && diagnosis.gain().throughput().value() <= 1 + MINOR;
  }

  private List<Finding> findings(double threadNanos, boolean limitedElsewhere) throws IOException {
    RaceCheck races = new RaceCheck(runs, study.symbols);
    List<Finding> findings = new ArrayList<>();
    for (Diagnosis diagnosis : study.diagnoses) {
      boolean minor = isMinor(diagnosis, limitedElsewhere);
      findings.add(diagnosis.finding(findings.size() + 1, threadNanos, minor, races));
    }

    return findings;
  }

  private Gain gainOfAll(Run run) {
    return run.gain(study.diagnoses.stream().map(diagnosis -> diagnosis.fixIn(run)).toList());
  }

  private RunSummary summary() {
    List<RunSummary> all = runs.stream().map(Run::summary).toList();
    RunSummary first = all.get(0);
    return new RunSummary(
        study.wallNanos(),
        all.stream().mapToInt(RunSummary::threads).max().orElse(0),
        all.stream().mapToLong(RunSummary::sections).sum(),
        all.stream().allMatch(RunSummary::complete),
        all.stream().anyMatch(RunSummary::estimated),
        first.cores(),
        first.predictedCores(),
        all.stream().anyMatch(RunSummary::attached),
        first.recorder(),
        first.command());
  }

  private TimeBreakdown timeBreakdown() {
    Map<TimeBreakdown.Activity, Double> nanos = new EnumMap<>(TimeBreakdown.Activity.class);
    for (Run run : runs) {
      Survey survey = run.totals.survey;
      survey.threads().addActivities(nanos, survey.from(), survey.to(), run.totals.lockWaitNanos());
    }
    double total = nanos.values().stream().mapToDouble(Double::doubleValue).sum();
    List<TimeBreakdown.Part> parts = new ArrayList<>();
    for (TimeBreakdown.Activity activity : TimeBreakdown.Activity.values()) {
      double part = nanos.getOrDefault(activity, 0.0);
      parts.add(new TimeBreakdown.Part(activity, Math.round(part), total == 0 ? 0 : part / total));
    }
    return new TimeBreakdown(Math.round(total), parts);
  }

  private List<String> warnings(List<Finding> findings) {
    boolean promisesGain = findings.stream().anyMatch(f -> !f.minor() && f.remedy() != Remedy.NONE);
    Set<String> warnings = new LinkedHashSet<>();
    for (Run run : runs) {
      String prefix = runs.size() > 1 ? run.label + ": " : "";
      run.totals.survey.info().warnings().forEach(warning -> warnings.add(prefix + warning));
      if (promisesGain) {
        BusyMachine.warnings(run).forEach(text -> warnings.add(prefix + text));
      }
      if (run.totals.survey.hasBorrowedEvidence()) {
        warnings.add(
            prefix
                + "No accesses were recorded in this span, so kinds and advice come from the rest of the run.");
      }
    }
    warnings.addAll(SilentCosts.of(study));
    return List.copyOf(warnings);
  }

  private NothingToReport whyNothing() {
    List<Survey> surveys = runs.stream().map(run -> run.totals.survey).toList();
    boolean shared = surveys.stream().anyMatch(survey -> survey.timings().hasSharedLock());
    boolean timed = runs.stream().anyMatch(run -> run.totals.allPairs().total() > 0);
    boolean estimated = runs.stream().anyMatch(run -> run.totals.isEstimated());
    if (surveys.stream().allMatch(survey -> survey.threads().count() <= 1)) {
      return NothingToReport.ONE_THREAD;
    }
    if (estimated && !timed && study.wallNanos() < SHORT_RUN_NANOS / (shared ? 1 : 10)) {
      return NothingToReport.TOO_SHORT;
    }
    if (shared) {
      return NothingToReport.NO_WAITING;
    }
    return !estimated && sum(run -> run.totals.scale.allSections()) == 0
        ? NothingToReport.NO_LOCKS
        : NothingToReport.NO_SHARED_LOCK;
  }

  private long sum(ToLongFunction<Run> figure) {
    return runs.stream().mapToLong(figure).sum();
  }
}
