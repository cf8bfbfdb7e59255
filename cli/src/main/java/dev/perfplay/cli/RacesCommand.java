package dev.perfplay.cli;

import dev.perfplay.analysis.race.Races;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.report.internal.Json;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "races",
    description = "List the accesses that only a needless lock keeps in order.",
    footer = {
      "  perfplay record --complete --all-accesses -o app.pptrace -- java -jar app.jar",
      "  perfplay races app.pptrace"
    })
final class RacesCommand implements Callable<Integer> {
  @Parameters(paramLabel = "TRACE", description = "A trace, best with all accesses.")
  private Path file = Path.of("");

  @Option(names = "--json", paramLabel = "FILE", description = "Write JSON; - is standard output.")
  private @Nullable Path json;

  @Override
  public Integer call() throws IOException {
    OutputPlan plan = new OutputPlan(List.of(file)).report(json);
    Trace trace = Traces.open(file);
    RacesOutput output;
    try (Progress progress = new Progress("looking for races")) {
      output = new RacesOutput(Races.find(progress.watch(trace)), trace.symbols());
    }
    if (json != null) {
      Output.write(json, out -> Json.write(output.json(), out));
    }
    if (!plan.takesStandardOutput()) {
      Output.print(output.text());
    }
    return 0;
  }
}
