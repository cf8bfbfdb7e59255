package dev.perfplay.cli;

import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.report.JsonReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The outputs that a report and a comparison both have. */
final class SummaryFlags {
  @Option(
      names = "--json",
      paramLabel = "FILE",
      description = "Write JSON. With - it goes to standard output, and nothing else does.")
  @Nullable Path json;

  @Option(
      names = "--markdown",
      arity = "0..1",
      paramLabel = "FILE",
      parameterConsumer = OptionalFile.class,
      description = "Write a summary for a pull request; without FILE, to standard output.")
  @Nullable Path markdown;

  OutputPlan addTo(OutputPlan plan) throws IOException {
    return plan.report(json).report(markdown);
  }

  /** Takes the next word as the file, unless it is an option or one of the command's inputs. */
  static final class OptionalFile implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // The Stack is picocli's.
    public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
      boolean given = !words.isEmpty() && !words.peek().matches("-.+") && !isInput(words.peek());
      option.setValue(Path.of(given ? words.pop() : "-"));
    }

    private static boolean isInput(String word) {
      Path file = Path.of(word);
      try {
        return Files.isRegularFile(file)
            && (OutputPlan.holdsTrace(file) || JsonReport.isJson(file));
      } catch (IOException e) {
        return false;
      }
    }
  }
}
