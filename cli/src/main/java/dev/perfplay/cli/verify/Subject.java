package dev.perfplay.cli.verify;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.RunSummary;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Trace;
import java.util.List;

/** A program, and a finding in an earlier trace of it. */
public record Subject(Program program, Trace trace, RunSummary run, Finding finding) {
  List<Site> sites() {
    return finding.sites().stream().map(LockSite::site).toList();
  }

  boolean isNative() {
    return run.recorder().equals("native");
  }
}
