package dev.perfplay.cli;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.Scratch;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.cli.launch.Recorded;
import dev.perfplay.cli.launch.Recorder;
import dev.perfplay.cli.launch.RecordingOptions;
import dev.perfplay.pthread.NativeRecording;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One recorded run of a command, with the traces of its processes. */
final class Recording implements AutoCloseable {
  private final Scratch scratch;
  private final @Nullable Path output;
  private List<Recorded> processes = List.of();
  private int status;

  /** One process, analysed. */
  record Part(Recorded process, Analysed analysed) {}

  /** With no output, the traces go when this is closed. */
  Recording(@Nullable Path output) throws IOException {
    this.output = output;
    // Beside the output, where the user can still find it if PerfPlay itself is killed.
    this.scratch =
        output == null || Output.isStream(output) ? Scratch.create() : Scratch.beside(output);
  }

  /** Runs the program. Its output goes to standard error if ours needs standard output. */
  void run(Program program, RecordingOptions options, boolean divertOutput) throws IOException {
    Recorder.Result result =
        Recorder.record(
            program,
            options,
            scratch.folder(),
            builder -> builder.redirectOutput(divertOutput ? Redirect.PIPE : Redirect.INHERIT));
    status = result.exit().status();
    processes = result.processes();
    if (processes.isEmpty()) {
      throw new Failure(
          "nothing was recorded: " + program.name() + " " + whyNothing(),
          status == 0 ? Failure.BAD_INPUT : status);
    }
  }

  private String whyNothing() {
    if (!NativeRecording.isAvailable()) {
      return "started no JVM, and this PerfPlay was built without its native recorder";
    }
    return status == 0
        ? "started no JVM and no native process with threads"
        : "ended with status " + status + " before any JVM or native thread had started";
  }

  /** The program's exit status. */
  int status() {
    return status;
  }

  /** Saves the traces, with as little analysis as it takes to tell the main process. */
  void save() throws IOException {
    if (processes.size() == 1) {
      save(processes);
    } else {
      analyse(AnalysisOptions.DEFAULT);
    }
  }

  /** Analyses and saves. The main process, which has most to gain, comes first. */
  List<Part> analyse(AnalysisOptions options) throws IOException {
    List<Part> parts = new ArrayList<>();
    List<Recorded> unread = new ArrayList<>(processes);
    IOException failure = null;
    // An interrupt or a fault in the analysis must not cost the recording.
    scratch.keep(output != null);
    try {
      for (Recorded process : processes) {
        try {
          parts.add(new Part(process, Analysed.of(List.of(process.trace()), options)));
          unread.remove(process);
        } catch (IOException e) {
          failure = e;
        }
      }
      parts.sort(Comparator.comparing(Part::analysed, Analysed.MOST_TO_GAIN_FIRST));
    } finally {
      List<Recorded> ordered = new ArrayList<>(parts.stream().map(Part::process).toList());
      ordered.addAll(unread);
      save(ordered);
    }
    if (failure != null && parts.isEmpty()) {
      throw new Failure(Messages.describe(failure), status == 0 ? Failure.BAD_INPUT : status);
    }
    if (failure != null) {
      Messages.say(unread.size() + " of the processes left out: " + Messages.describe(failure));
    }
    return parts;
  }

  private void save(List<Recorded> mainFirst) throws IOException {
    if (output == null) {
      return;
    }
    scratch.keep(true);
    for (Recorded process : mainFirst) {
      boolean main = process.equals(mainFirst.get(0));
      if (main || !Output.isStream(output)) {
        Path target = main ? output : Output.forProcess(output, process.pid());
        Output.writePrivate(target, out -> Files.copy(process.trace(), out));
        if (mainFirst.size() > 1) {
          Messages.say("the trace of process " + process.pid() + " is in " + target);
        }
      }
    }
    scratch.keep(false);
  }

  @Override
  public void close() {
    scratch.close();
  }
}
