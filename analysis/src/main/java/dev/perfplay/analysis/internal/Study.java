package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.survey.Roles;
import dev.perfplay.analysis.internal.survey.Survey;
import dev.perfplay.analysis.internal.virtual.UlcpFreeReplay;
import dev.perfplay.analysis.predict.Forecast;
import dev.perfplay.analysis.predict.Predictor;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The traces of one analysis, read, with a diagnosis for each role that made a thread wait. */
final class Study {
  /** In windows, a wait or two that add up to less than this share of the run are chance. */
  private static final double CHANCE = 0.001;

  private static final int FEW_WAITS = 3;

  final Symbols symbols = new Symbols();
  final List<Run> runs = new ArrayList<>();
  final List<Diagnosis> diagnoses = new ArrayList<>();

  /** The roles that several threads took without waiting. */
  final List<RoleView> calm = new ArrayList<>();

  Study(List<Trace> traces, AnalysisOptions options) throws IOException {
    Roles roles = new Roles(symbols);
    List<Survey> surveys = new ArrayList<>();
    List<Predictor> predictors = new ArrayList<>();
    List<UlcpFreeReplay> replays = new ArrayList<>();
    for (Trace trace : traces) {
      Predictor predictor = new Predictor(symbols);
      UlcpFreeReplay replay = new UlcpFreeReplay();
      surveys.add(Survey.of(trace, options, symbols, roles, replay, predictor::accept));
      predictors.add(predictor);
      replays.add(replay);
    }
    List<int[]> roleSites = roles.all();
    List<Evidence> evidence = surveys.stream().map(Survey::evidence).toList();
    for (int i = 0; i < surveys.size(); i++) {
      Survey survey = surveys.get(i);
      RunTotals totals = new RunTotals(survey, symbols, roleSites, evidence);
      Forecast forecast = predictors.get(i).finish(survey.info(), roleSites);
      runs.add(new Run(i + 1, totals, symbols, replays.get(i), forecast, options.cores()));
    }
    diagnose(roleSites);
  }

  long wallNanos() {
    return runs.stream().mapToLong(run -> run.totals.wallNanos()).sum();
  }

  private void diagnose(List<int[]> roleSites) {
    List<RunTotals> totals = runs.stream().map(run -> run.totals).toList();
    List<RoleView> contended = new ArrayList<>();
    for (int index = 0; index < roleSites.size(); index++) {
      RoleView role = new RoleView(symbols, index, roleSites.get(index), totals);
      if (totals.stream().anyMatch(run -> madeThreadsWait(role.in(run), run))) {
        contended.add(role);
      } else if (role.pairs.total() > 0 || role.sum(times -> times.readSide) > 0) {
        calm.add(role);
      }
    }
    // The predictor works hardest on the first questions.
    contended.sort(Comparator.comparingDouble((RoleView role) -> role.waiting.total()).reversed());
    contended.forEach(role -> diagnoses.add(new Diagnosis(role, runs)));
    Map<Diagnosis, Double> speedups = new HashMap<>();
    diagnoses.forEach(diagnosis -> speedups.put(diagnosis, diagnosis.gain().speedup().value()));
    diagnoses.sort(
        Comparator.comparingDouble((Diagnosis d) -> speedups.getOrDefault(d, 1.0)).reversed());
  }

  private static boolean madeThreadsWait(RoleView role, RunTotals run) {
    double waited = role.waiting.total();
    return waited >= 0.5
        && (!run.isEstimated()
            || role.timedWaits() >= FEW_WAITS
            || waited >= CHANCE * (double) run.wallNanos());
  }
}
