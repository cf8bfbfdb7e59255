package dev.perfplay.cli;

import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Finding;
import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.cli.verify.Experiment;
import dev.perfplay.cli.verify.Subject;
import dev.perfplay.cli.verify.Verification;
import dev.perfplay.report.internal.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    customSynopsis = "perfplay verify TRACE --finding RANK [OPTIONS] -- COMMAND...",
    description = {
      "Measure a finding by running the program with and without its lock.",
      "An experiment for test data: the program runs many times, and nothing protects it while"
          + " the lock is gone. It refuses if the lock's sections still write once warm."
    },
    footer = "  perfplay verify app.pptrace --finding 1 -- java -jar app.jar test-data/")
final class VerifyCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "TRACE", description = "A trace of the same program.")
  private Path trace;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The program. It must end by itself, and gets no standard input.")
  private List<String> command = new ArrayList<>();

  @Option(
      names = "--finding",
      required = true,
      paramLabel = "RANK",
      converter = Units.Count.class,
      description = "The finding's number in the trace's report.")
  private int rank;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Run N times with the lock and N times without (default: ${DEFAULT-VALUE}).")
  private int rounds = 7;

  @Option(
      names = "--complete",
      description = "Check the accesses of a long run from start to end, and not for 10 s only.")
  private boolean complete;

  @Option(
      names = "--json",
      paramLabel = "FILE",
      description = "Write JSON. With - it goes to standard output, and nothing else does.")
  private @Nullable Path json;

  @Override
  public Integer call() throws IOException {
    List<Path> inputs = new ArrayList<>(Program.filesIn(command));
    inputs.add(trace);
    OutputPlan plan = new OutputPlan(inputs).report(json);
    Analysed analysed = Analysed.of(List.of(trace), AnalysisOptions.DEFAULT);
    List<Finding> findings = analysed.report().findings();
    if (rank > findings.size()) {
      throw new Failure("there is no finding " + rank + ": " + trace + " has " + findings.size());
    }
    Subject subject =
        new Subject(
            Program.of(command),
            analysed.traces().get(0),
            analysed.report().run(),
            findings.get(rank - 1));
    Verification result = Experiment.run(subject, rounds, complete);
    if (json != null) {
      Output.write(json, out -> Json.write(result, out));
    }
    if (!plan.takesStandardOutput()) {
      Output.print(result.inWords());
    }
    return 0;
  }
}
