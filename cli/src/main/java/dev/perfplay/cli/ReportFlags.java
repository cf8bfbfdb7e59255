package dev.perfplay.cli;

import dev.perfplay.analysis.Report;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.report.HtmlReport;
import dev.perfplay.report.JsonReport;
import dev.perfplay.report.MarkdownReport;
import dev.perfplay.report.Sources;
import dev.perfplay.report.Terminal;
import dev.perfplay.report.TerminalReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which reports to write, and the writing of them. */
final class ReportFlags {
  private static final int LONGEST_COMMAND = 200;

  @Mixin private SummaryFlags summaries = new SummaryFlags();

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Write one page that works offline, with source lines and a timeline.")
  private @Nullable Path html;

  @Mixin private SourceFlags sourceFlags = new SourceFlags();

  @Option(names = "--all", description = "Print every finding in full.")
  private boolean all;

  @Mixin private Gate gate = new Gate();

  private Sources sources = Sources.none();

  void addSources(Path root) {
    sourceFlags.add(root);
  }

  /** Checks the outputs and the sources, so that a slip shows before a long recording. */
  OutputPlan addTo(OutputPlan plan) throws IOException {
    sources = sourceFlags.open();
    return summaries.addTo(plan).report(html);
  }

  /** Writes one report, and gives the gate's exit status. */
  int write(Analysed analysed, OutputPlan plan) throws IOException {
    writeFiles(analysed, Optional::of);
    print("", analysed.report(), plan);
    return gate.status(analysed.bestSpeedup());
  }

  /** Writes the first process's report, and those of the others that have contention. */
  int writeAll(List<Recording.Part> parts, OutputPlan plan) throws IOException {
    if (parts.size() == 1) {
      return write(parts.get(0).analysed(), plan);
    }
    int quiet = 0;
    double speedup = 1;
    for (Recording.Part part : parts) {
      long pid = part.process().pid();
      Analysed analysed = part.analysed();
      speedup = Math.max(speedup, analysed.bestSpeedup());
      if (part.equals(parts.get(0))) {
        writeFiles(analysed, Optional::of);
      } else if (analysed.hasContention()) {
        writeFiles(analysed, path -> ofFurtherProcess(path, pid));
      } else {
        quiet++;
        continue;
      }
      print(heading(pid, analysed.report()), analysed.report(), plan);
    }
    if (quiet > 0) {
      Messages.say(quiet + " more of the " + parts.size() + " processes had no contention");
    }
    return gate.status(speedup);
  }

  private static String heading(long pid, Report report) {
    String command = report.run().command();
    if (command.length() > LONGEST_COMMAND) {
      command = command.substring(0, LONGEST_COMMAND) + "...";
    }
    return "\n== Process " + pid + ": " + Terminal.safe(command) + "\n\n";
  }

  private void print(String heading, Report report, OutputPlan plan) throws IOException {
    if (!plan.takesStandardOutput()) {
      Terminal terminal = Terminal.detect();
      String text =
          all
              ? TerminalReport.renderAll(report, terminal)
              : TerminalReport.render(report, terminal);
      Output.print(heading + text);
    }
  }

  private static Optional<Path> ofFurtherProcess(Path path, long pid) {
    return Output.isStream(path) ? Optional.empty() : Optional.of(Output.forProcess(path, pid));
  }

  /** {@code place} moves a file that was asked for, or leaves it out. */
  private void writeFiles(Analysed analysed, Function<Path, Optional<Path>> place)
      throws IOException {
    Report report = analysed.report();
    Optional<Path> json = Optional.ofNullable(summaries.json).flatMap(place);
    if (json.isPresent()) {
      Output.write(json.get(), out -> JsonReport.write(report, out));
    }
    Optional<Path> markdown = Optional.ofNullable(summaries.markdown).flatMap(place);
    if (markdown.isPresent()) {
      Output.write(markdown.get(), MarkdownReport.render(report));
    }
    Optional<Path> page = Optional.ofNullable(html).flatMap(place);
    if (page.isPresent()) {
      try (Progress progress = new Progress("drawing the timelines")) {
        Output.write(
            page.get(),
            out -> HtmlReport.write(report, analysed.timelines(progress), sources, out));
      }
    }
  }
}
