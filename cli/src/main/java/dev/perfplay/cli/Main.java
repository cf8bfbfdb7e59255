package dev.perfplay.cli;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point, which turns every failure into one message and an exit status. */
@Command(
    name = "perfplay",
    description = "Says which lock to fix, how, and how much faster the program will be.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpAutoWidth = true,
    footerHeading = "%nExample:%n",
    footer = "  perfplay run -- java -jar app.jar")
public final class Main {
  /** A fault of PerfPlay's own, as sysexits.h numbers it. */
  private static final int INTERNAL_ERROR = 70;

  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          RecordCommand.class,
          AttachCommand.class,
          AnalyzeCommand.class,
          ReplayCommand.class,
          RacesCommand.class,
          VerifyCommand.class,
          CompareCommand.class,
          ExportCommand.class,
          SchemaCommand.class,
          CompletionCommand.class,
          HelpCommand.class);

  /** A program waits for these to start it, and describing the others takes a tenth of a second. */
  private static final Map<String, Class<?>> LAUNCHING =
      Map.of("run", RunCommand.class, "record", RecordCommand.class);

  private Main() {}

  public static void main(String[] args) {
    // Messages are in English, and some hold commands with numbers to paste.
    Locale.setDefault(Locale.ROOT);
    System.exit(run(args));
  }

  /** Runs one command in this JVM, and gives its exit status. */
  public static int run(String... args) {
    Class<?> launching = args.length == 0 ? null : LAUNCHING.get(args[0]);
    CommandLine commands = commandLine(launching == null ? COMMANDS : List.of(launching));
    if (args.length == 0) {
      commands.usage(System.err);
      return Failure.BAD_INPUT;
    }
    try {
      return commands.execute(args);
    } catch (OutOfMemoryError e) {
      Messages.say("out of memory; give PerfPlay more, as in PERFPLAY_OPTS=-Xmx4g");
      return Failure.BAD_INPUT;
    }
  }

  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<Class<?>> offered) {
    CommandLine commands = new CommandLine(new Main());
    for (Class<?> command : offered) {
      commands.addSubcommand(
          new CommandLine(command).setStopAtPositional(LAUNCHING.containsValue(command)));
    }
    return commands
        // An @file belongs to the recorded java command.
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Duration.class, Units::duration)
        .setParameterExceptionHandler((e, args) -> badUsage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> failed(e));
  }

  private static int badUsage(ParameterException e) {
    String hint = "see `" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`";
    if (e instanceof UnmatchedArgumentException unknown && !unknown.getSuggestions().isEmpty()) {
      hint = "did you mean " + unknown.getSuggestions().get(0) + "?";
    }
    Messages.say(e.getMessage() + "; " + hint);
    return Failure.BAD_INPUT;
  }

  private static int failed(Exception e) {
    if (System.getenv("PERFPLAY_DEBUG") != null) {
      e.printStackTrace(System.err);
    }
    Throwable cause = e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e;
    if (cause instanceof IOException io) {
      int status = io instanceof Failure failure ? failure.status() : Failure.BAD_INPUT;
      if (status != Failure.READER_LEFT) {
        Messages.say(Messages.describe(io));
      }
      return status;
    }
    Messages.say("internal error: " + e + "; PERFPLAY_DEBUG=1 shows where");
    return INTERNAL_ERROR;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"perfplay " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
