package dev.perfplay.cli.launch;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.cli.io.Scratch;
import dev.perfplay.pthread.NativeProcess;
import dev.perfplay.pthread.NativeRecording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs a program with both recorders ready, for whichever processes it turns out to start. */
public final class Recorder {
  /**
   * HotSpot sums how often the methods in a compilation were discarded, as adding probes makes them
   * be. Past half this limit, it deoptimises at each pass of a new branch and never recompiles.
   */
  private static final String KEEP_RECOMPILING = "-XX:PerMethodRecompilationCutoff=10000";

  private Recorder() {}

  /** How the program ended, and a trace for each JVM and each threaded native process. */
  public record Result(Child.Exit exit, List<Recorded> processes) {}

  /**
   * Records into {@code folder}.
   *
   * @param streams may send the program's streams elsewhere
   */
  public static Result record(
      Program program, RecordingOptions options, Path folder, Consumer<ProcessBuilder> streams)
      throws IOException {
    boolean mayBeNative = !program.isJava() && !options.jvmOnly();
    Optional<String> obstacle =
        mayBeNative ? NativeRecording.obstacle(program.name()) : Optional.empty();
    if (obstacle.isPresent() && !NativeRecording.isAvailable()) {
      // It may be a mere launcher of JVMs, such as sh or env.
      Messages.say(obstacle.get() + "; recording JVMs only");
    } else if (obstacle.isPresent()) {
      throw new Failure(obstacle.get() + " (to record only the JVMs that it starts: --jvm-only)");
    }
    try (Scratch scratch = Scratch.create()) {
      AgentOptions agent =
          AgentTraces.writingTo(folder, options.forAgent())
              .value("owner", ProcessHandle.current().pid())
              .flag("children", program.isJava());
      ProcessBuilder builder =
          program.withJvmOptions(
              List.of(KEEP_RECOMPILING, Program.javaAgent(agent, scratch.folder())),
              program.isJava());
      streams.accept(builder);
      if (mayBeNative && NativeRecording.isAvailable()) {
        return recordBoth(builder, options, folder);
      }
      return recordJvms(builder, folder);
    }
  }

  private static Result recordJvms(ProcessBuilder builder, Path folder) throws IOException {
    Child.Exit exit = Child.run(builder, Child.FOREVER);
    // A daemon, such as Gradle's, outlives the command that started it.
    AgentTraces traces = new AgentTraces(folder);
    traces.stop();
    List<Recorded> jvms = traces.list();
    for (Recorded jvm : jvms) {
      AgentTraces.awaitEnd(jvm.trace(), () -> Processes.isRunning(jvm.pid()));
    }
    return new Result(exit, jvms);
  }

  private static Result recordBoth(ProcessBuilder builder, RecordingOptions options, Path folder)
      throws IOException {
    try (NativeRecording recording = NativeRecording.prepare(options.forNative())) {
      recording.addTo(builder.environment());
      Result jvms = recordJvms(builder, folder);
      List<Recorded> all = new ArrayList<>(jvms.processes());
      try (Progress unused = new Progress("naming the native program's sites")) {
        for (NativeProcess process : recording.processes()) {
          if (all.stream().noneMatch(other -> other.pid() == process.pid())) {
            Path trace = folder.resolve(process.pid() + AgentTraces.SUFFIX);
            process.writeTrace(trace);
            all.add(new Recorded(process.pid(), trace));
          }
        }
      }
      if (options.needsJvm() && all.size() > jvms.processes().size()) {
        Messages.say(
            "native processes are recorded whole and inside sections only: --delay, --duration,"
                + " --start-at, --include, --exclude and --all-accesses apply to JVMs");
      }
      return new Result(jvms.exit(), all);
    }
  }
}
