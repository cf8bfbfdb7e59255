package dev.perfplay.report.export;

import dev.perfplay.analysis.Report;
import dev.perfplay.report.Sources;
import dev.perfplay.report.Timelines;
import dev.perfplay.trace.Trace;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** The formats of other tools. Each method leaves its stream open. */
public enum ExportFormat {
  /** The timeline as Chrome trace events, for Perfetto and DevTools. */
  CHROME,
  /** Waiting by the holder's stack, for pprof. */
  PPROF,
  /** The same as collapsed stacks, for flame graphs. */
  COLLAPSED,
  /** The findings, for code review. */
  SARIF,
  /** The events, for RAPID and other race detectors. */
  STD;

  /** False for the format that {@link #writeStd} writes from the trace alone. */
  public boolean needsReport() {
    return this != STD;
  }

  public void write(
      Trace trace, Report report, Timelines timelines, Sources sources, OutputStream out)
      throws IOException {
    switch (this) {
      case CHROME -> ChromeExport.write(report, timelines, out);
      case PPROF -> PprofExport.write(report, out);
      case COLLAPSED -> out.write(CollapsedExport.render(report).getBytes(StandardCharsets.UTF_8));
      case SARIF -> SarifExport.write(report, sources, out);
      case STD -> writeStd(trace, out);
    }
    out.flush();
  }

  public static void writeStd(Trace trace, OutputStream out) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.US_ASCII));
    StdExport.write(trace, text);
    text.flush();
  }
}
