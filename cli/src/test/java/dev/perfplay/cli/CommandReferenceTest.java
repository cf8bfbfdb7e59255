package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Generates the end of docs/commands.md. {@code -Dupdate} writes it. */
class CommandReferenceTest {
  private static final Path PAGE = Path.of("../docs/commands.md");
  private static final String MARKER = "<!-- CommandReferenceTest generates the rest. -->\n";

  private final List<CommandSpec> commands =
      Main.commandLine().getSubcommands().values().stream()
          .distinct()
          .map(CommandLine::getCommandSpec)
          .filter(command -> !command.helpCommand())
          .toList();

  @Test
  void thePageIsCurrent() throws IOException {
    String page = Files.readString(PAGE);
    StringBuilder current = new StringBuilder(page.substring(0, page.indexOf(MARKER)) + MARKER);
    commands.forEach(command -> describe(command, current));
    if (Boolean.getBoolean("update")) {
      Files.writeString(PAGE, current);
    }
    assertThat(PAGE).as("run this test with -Dupdate").content().isEqualTo(current.toString());
  }

  @Test
  void eachCommandHasHelpWithAnExampleOfItselfAndCompletes() {
    String completion = Outcome.of("completion").expect(0).out();
    for (CommandSpec command : commands) {
      assertThat(Outcome.of(command.name(), "--help").expect(0).out())
          .containsPattern("(?s)Example:.*perfplay " + command.name());
      assertThat(completion).contains("_picocli_perfplay_" + command.name());
    }
  }

  private static void describe(CommandSpec command, StringBuilder page) {
    page.append("\n## ").append(command.name()).append("\n\n");
    page.append(String.join(" ", command.usageMessage().description())).append("\n\n```sh\n");
    for (String example : command.usageMessage().footer()) {
      page.append(example.strip()).append('\n');
    }
    page.append("```\n");
    List<ArgSpec> arguments = new ArrayList<>(command.positionalParameters());
    command.options().stream()
        .filter(option -> !option.usageHelp() && !option.versionHelp())
        .forEach(arguments::add);
    if (!arguments.isEmpty()) {
      page.append("\n| argument | meaning |\n|---|---|\n");
    }
    for (ArgSpec argument : arguments) {
      String meaning = String.join(" ", argument.description());
      page.append("| `%s` | %s |\n".formatted(cell(usage(argument)), cell(meaning)));
    }
  }

  private static String cell(String text) {
    return text.replace("|", "\\|");
  }

  private static String usage(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option)) {
      return argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
    }
    String value =
        option.arity().min() == 0 ? "[" + option.paramLabel() + "]" : option.paramLabel();
    return String.join(", ", option.names()) + (option.arity().max() == 0 ? "" : " " + value);
  }
}
