package dev.perfplay.analysis;

import dev.perfplay.analysis.internal.Reports;
import dev.perfplay.analysis.internal.Timelines;
import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** The entry points. Each reads its traces as a stream, in time linear in their events. */
public final class Analysis {
  private Analysis() {}

  /**
   * Reports on one trace, or on several runs of one program, which are merged by site.
   *
   * @throws IOException with a message fit for the user, also if the options name a mark that a
   *     trace lacks or a span that is empty
   */
  public static Report analyze(List<Trace> traces, AnalysisOptions options) throws IOException {
    if (traces.isEmpty()) {
      throw new IllegalArgumentException("no trace to analyse");
    }
    return Reports.of(traces, options);
  }

  /**
   * The threads of one trace as recorded, and as replayed after a finding's remedy with a core for
   * each thread. Times count from the start of the span analysed.
   *
   * @param report made from this trace, perhaps among others, with the same options
   * @param rank the finding whose remedy to replay, or 0 for none
   */
  public static Timeline timeline(Trace trace, AnalysisOptions options, Report report, int rank)
      throws IOException {
    Objects.checkIndex(rank, report.findings().size() + 1);
    return Timelines.of(trace, options, report, rank);
  }
}
