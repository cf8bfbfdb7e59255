package dev.perfplay.cli;

import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.io.Scratch;
import dev.perfplay.cli.launch.Attacher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "attach",
    description = {
      "Record a window of a running JVM, then report.",
      "It records for 10 s unless --duration says otherwise, and then removes its probes."
    },
    footer = "  perfplay attach 4242 --duration 30s -o server.pptrace")
final class AttachCommand implements Callable<Integer> {
  private static final Duration USUAL_DURATION = Duration.ofSeconds(10);

  @Parameters(paramLabel = "PID", description = "The JVM's process id, as `jps -l` lists it.")
  private long pid;

  @Mixin private TraceFlag kept = new TraceFlag();
  @Mixin private ReportFlags reports = new ReportFlags();
  @Mixin private AnalysisFlags analysis = new AnalysisFlags();
  @Mixin private RecordingFlags recording = new RecordingFlags();

  @Override
  public Integer call() throws IOException {
    Path output = kept.file();
    OutputPlan plan = reports.addTo(new OutputPlan(List.of()).trace(output));
    try (Scratch scratch = Scratch.create()) {
      Path trace = scratch.folder().resolve(pid + ".pptrace");
      Attacher.record(pid, recording.forAttach(USUAL_DURATION), trace);
      if (output != null) {
        Output.writePrivate(output, out -> Files.copy(trace, out));
      }
      return reports.write(Analysed.of(List.of(trace), analysis.options()), plan);
    }
  }
}
