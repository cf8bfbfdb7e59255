package dev.perfplay.cli.launch;

import dev.perfplay.cli.io.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The user's command, and how to start it as their shell would have. */
public final class Program {
  private static final String TOOL_OPTIONS = "JAVA_TOOL_OPTIONS";

  private final List<String> command;
  private final Path executable;

  private Program(List<String> command, Path executable) {
    this.command = List.copyOf(command);
    this.executable = executable;
  }

  public static Program of(List<String> command) throws IOException {
    return new Program(command, find(command.get(0)).toRealPath());
  }

  /** The words of a command that name existing files, which no output may replace. */
  public static List<Path> filesIn(List<String> command) {
    return command.stream().filter(word -> new File(word).isFile()).map(Path::of).toList();
  }

  public String name() {
    return command.get(0);
  }

  /** Whether this is the java launcher itself, and not a script or a tool that may start one. */
  public boolean isJava() {
    return executable.endsWith("java")
        && Files.exists(executable.resolveSibling("../lib/jvm.cfg").normalize());
  }

  /** The command with the user's own environment and streams. */
  public ProcessBuilder unchanged() {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(command)).inheritIO();
    restore(builder.environment());
    return builder;
  }

  /**
   * The command, with these options for each JVM that it starts.
   *
   * @param direct whether they go on the command line, which only {@link #isJava} allows. That
   *     spares the program's standard error the JVM's "Picked up" line.
   */
  public ProcessBuilder withJvmOptions(List<String> options, boolean direct) {
    ProcessBuilder builder = unchanged();
    String usersOwn = builder.environment().getOrDefault(TOOL_OPTIONS, "");
    List<String> wanted = options.stream().filter(option -> !overrides(option, usersOwn)).toList();
    if (direct) {
      builder.command().addAll(1, wanted);
    } else {
      for (String option : wanted) {
        builder.environment().merge(TOOL_OPTIONS, quoted(option), (own, ours) -> own + " " + ours);
      }
    }
    return builder;
  }

  /** A JVM takes the last value of a flag, and reads its command line after the variable. */
  private static boolean overrides(String option, String earlier) {
    int equals = option.indexOf('=');
    return option.startsWith("-XX:")
        && equals > 0
        && earlier.contains(option.substring(0, equals + 1));
  }

  /** The option that loads the agent. It may need a copy of the jar in {@code scratch}. */
  public static String javaAgent(AgentOptions options, Path scratch) throws IOException {
    return "-javaagent:" + loadableAgent(scratch) + "=" + options;
  }

  /** The JVM ends the jar's path at the first equals sign, and has no escape for that. */
  static Path loadableAgent(Path scratch) throws IOException {
    Path jar = Home.agentJar();
    if (!jar.toString().matches(".*[=:\"].*")) {
      return jar;
    }
    Path copy = scratch.resolve(jar.getFileName());
    return Files.exists(copy) ? copy : Files.copy(jar, copy);
  }

  private static String quoted(String option) {
    return option.matches("[^\\s']*") ? option : '"' + option + '"';
  }

  /** Undoes what bin/perfplay changed for the sake of PerfPlay's own JVM. */
  private static void restore(Map<String, String> environment) {
    String names = environment.remove("PERFPLAY_RESTORE");
    if (names == null) {
      return;
    }
    for (String name : names.strip().split(" +", -1)) {
      String saved = environment.remove("PERFPLAY_SAVED_" + name);
      if (saved == null) {
        environment.remove(name);
      } else {
        environment.put(name, saved);
      }
    }
  }

  private static Path find(String name) throws Failure {
    if (name.contains("/")) {
      Path file = Path.of(name);
      if (!Files.exists(file)) {
        throw new Failure("cannot run " + name + ": no such file");
      }
      if (!isProgram(file)) {
        throw new Failure("cannot run " + name + ": it is not executable" + hint(name));
      }
      return file;
    }
    for (String folder : System.getenv().getOrDefault("PATH", "/bin:/usr/bin").split(":", -1)) {
      if (isProgram(Path.of(folder, name))) {
        return Path.of(folder, name);
      }
    }
    throw new Failure("cannot run '" + name + "': no such command on the PATH" + hint(name));
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }

  private static String hint(String name) {
    if (name.endsWith(".jar")) {
      return "; try `java -jar " + name + "`";
    }
    if (isProgram(Path.of(name))) {
      return "; try ./" + name;
    }
    return name.contains(" ") ? "; give each word of the command as its own argument" : "";
  }
}
