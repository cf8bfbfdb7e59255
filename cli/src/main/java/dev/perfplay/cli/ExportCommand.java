package dev.perfplay.cli;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.report.Sources;
import dev.perfplay.report.export.ExportFormat;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    customSynopsis = "perfplay export TRACE --format FORMAT -o FILE [OPTIONS]",
    description = "Write a trace or its findings for another tool.",
    footer = "  perfplay export app.pptrace --format pprof -o waits.pb.gz")
final class ExportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "TRACE", description = "A binary or text trace.")
  private Path trace;

  @Option(
      names = "--format",
      required = true,
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES}.")
  private Format format;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "Write to this file; - is standard output.")
  private Path output;

  @Mixin private SourceFlags sourceFlags = new SourceFlags();
  @Mixin private AnalysisFlags analysis = new AnalysisFlags();

  enum Format {
    TEXT,
    CHROME,
    PPROF,
    COLLAPSED,
    SARIF,
    STD;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public Integer call() throws IOException {
    OutputPlan plan = new OutputPlan(List.of(trace));
    if (format == Format.TEXT) {
      plan.trace(output);
    } else {
      plan.report(output);
    }
    if (format == Format.TEXT || format == Format.STD) {
      exportEvents();
    } else {
      exportReport(ExportFormat.valueOf(format.name()));
    }
    return 0;
  }

  private void exportEvents() throws IOException {
    if (!analysis.options().equals(AnalysisOptions.DEFAULT)) {
      throw new Failure("--cores, --from and --to do not apply to the format " + format);
    }
    List<String> warnings;
    try (Progress progress = new Progress("exporting")) {
      Trace events = progress.watch(Traces.open(trace));
      warnings = events.read(event -> {}).warnings();
      Output.writePrivate(output, out -> writeEvents(events, out));
    }
    warnings.forEach(Messages::say);
  }

  private void writeEvents(Trace events, OutputStream out) throws IOException {
    if (format == Format.STD) {
      ExportFormat.writeStd(events, out);
    } else {
      Traces.writeText(
          events, new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
    }
  }

  private void exportReport(ExportFormat target) throws IOException {
    Sources sources = sourceFlags.open();
    Analysed analysed = Analysed.of(List.of(trace), analysis.options());
    try (Progress progress = new Progress("exporting")) {
      Trace events = analysed.traces().get(0);
      Output.write(
          output,
          out ->
              target.write(events, analysed.report(), analysed.timelines(progress), sources, out));
    }
    analysed.report().warnings().forEach(Messages::say);
  }
}
