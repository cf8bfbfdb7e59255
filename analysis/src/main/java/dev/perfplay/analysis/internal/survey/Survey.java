package dev.perfplay.analysis.internal.survey;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.internal.evidence.Evidence;
import dev.perfplay.analysis.internal.section.Windows;
import dev.perfplay.analysis.internal.timing.ResourceWaits;
import dev.perfplay.analysis.internal.timing.Threads;
import dev.perfplay.analysis.internal.timing.Timings;
import dev.perfplay.analysis.internal.virtual.StepSink;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Reads one trace, once, and keeps what the later stages need in bounded memory. */
public final class Survey {
  private final Trace trace;
  private final TraceInfo info;
  private final Ledger ledger;
  private final Windows windows;
  private final long from;
  private final long to;
  private Evidence evidence;
  private boolean borrowedEvidence;

  private Survey(Trace trace, TraceInfo info, Reading reading, Ledger ledger) {
    this.trace = trace;
    this.info = info;
    this.ledger = ledger;
    this.windows = reading.windows();
    this.from = reading.from;
    this.to = reading.to;
    this.evidence = ledger.evidence;
  }

  /**
   * Reads the span that the options ask for.
   *
   * @param symbols the numbers that the results use, which several traces may share like the roles
   * @param follower also gets each event of the span but the accesses, in those numbers
   */
  public static Survey of(
      Trace trace,
      AnalysisOptions options,
      Symbols symbols,
      Roles roles,
      StepSink replay,
      Consumer<Event> follower)
      throws IOException {
    Trace span = Span.of(trace, options);
    Ledger ledger = new Ledger(replay);
    Reading reading = new Reading(symbols, roles, ledger);
    Survey survey = new Survey(span, reading.read(span, follower), reading, ledger);
    if (span == trace) {
      return survey;
    }
    if (survey.to == survey.from) {
      throw new IOException("the trace ends before the span to analyse begins");
    }
    // Access windows are few, so a short span is likely to have none.
    if (survey.evidence.isEmpty() && survey.windows().isSampled()) {
      survey.evidence =
          of(trace, AnalysisOptions.DEFAULT, symbols, roles, StepSink.NONE, event -> {}).evidence;
      survey.borrowedEvidence = !survey.evidence.isEmpty();
    }
    return survey;
  }

  public Trace trace() {
    return trace;
  }

  public TraceInfo info() {
    return info;
  }

  public long from() {
    return from;
  }

  public long to() {
    return to;
  }

  public Windows windows() {
    return windows;
  }

  public Timings timings() {
    return ledger.timings;
  }

  public Threads threads() {
    return ledger.threads;
  }

  public ResourceWaits resources() {
    return ledger.resources;
  }

  public Evidence evidence() {
    return evidence;
  }

  /** Whether the evidence is the whole trace's, because the span has none. */
  public boolean hasBorrowedEvidence() {
    return borrowedEvidence;
  }

  public List<Event> deadlocked() {
    return ledger.deadlocked;
  }
}
