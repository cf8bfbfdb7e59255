package dev.perfplay.cli;

import dev.perfplay.cli.io.Output;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print the completion script for bash and zsh.",
    footer = "  source <(perfplay completion)")
final class CompletionCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    Output.print(AutoComplete.bash("perfplay", Main.commandLine()));
    return 0;
  }
}
