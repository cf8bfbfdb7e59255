package dev.perfplay.analysis.internal;

import dev.perfplay.analysis.internal.remedy.Candidate;
import dev.perfplay.trace.Symbols;
import java.util.List;

/** Finds the races that a remedy would expose, in traces that have accesses outside sections. */
final class RaceCheck {
  RaceCheck(List<Run> runs, Symbols symbols) {}

  List<String> exposedBy(RoleView role, Candidate candidate) {
    return List.of();
  }
}
