package dev.perfplay.cli.launch;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.cli.io.Scratch;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/** Records a window of a running JVM. */
public final class Attacher {
  /** How long the agent may take to instrument a large program before its clock starts. */
  private static final Duration SLACK = Duration.ofSeconds(60);

  private static final Path SHARED = Path.of("/tmp");

  private Attacher() {}

  /** Records for the duration in the options, or until Ctrl-C, and saves the trace. */
  public static void record(long pid, RecordingOptions options, Path trace) throws IOException {
    AttachChecks.check(pid);
    // A container, or a service with a private /tmp, sees none of our files.
    boolean sameFiles = Processes.sharesNamespace(pid, "mnt");
    try (Scratch scratch =
        Scratch.in(sameFiles ? SHARED : Processes.file(pid, "root/tmp"), "perfplay-")) {
      Path seenAs = SHARED.resolve(scratch.folder().getFileName());
      Path jar;
      if (sameFiles) {
        jar = Program.loadableAgent(scratch.folder());
      } else {
        Files.copy(Home.agentJar(), scratch.folder().resolve("agent.jar"));
        jar = seenAs.resolve("agent.jar");
      }
      AgentOptions agent = AgentTraces.writingTo(seenAs, options.forAgent());
      if (Processes.sharesNamespace(pid, "pid")) {
        agent.value("owner", ProcessHandle.current().pid());
      }
      AtomicBoolean interrupted = new AtomicBoolean();
      try (Interrupts unused = new Interrupts(signal -> interrupted.set(true))) {
        AgentLoader.load(pid, jar, agent);
        Path written = await(pid, new AgentTraces(scratch.folder()), options, interrupted);
        Output.writePrivate(trace, out -> Files.copy(written, out));
      }
    }
  }

  private static Path await(
      long pid, AgentTraces traces, RecordingOptions options, AtomicBoolean interrupted)
      throws IOException {
    Duration duration = Objects.requireNonNull(options.duration());
    Messages.say(
        "recording process %d for %s; Ctrl-C ends it early".formatted(pid, text(duration)));
    Duration delay = Objects.requireNonNullElse(options.delay(), Duration.ZERO);
    Duration limit = options.startAt().isEmpty() ? duration.plus(delay).plus(SLACK) : Child.FOREVER;
    long start = System.nanoTime();
    List<Recorded> found = traces.list();
    try (Progress unused = new Progress("recording")) {
      while (!interrupted.get() && Processes.isRunning(pid)) {
        long passed = System.nanoTime() - start;
        boolean over =
            found.isEmpty()
                ? passed > SLACK.toNanos() / 6
                : Traces.isFinished(found.get(0).trace());
        if (over || passed > limit.toNanos()) {
          break;
        }
        AgentTraces.pause();
        found = traces.list();
      }
      traces.stop();
      if (found.isEmpty()) {
        throw new Failure(
            "the JVM %d wrote no trace; it may be recording already, and its standard error says why"
                .formatted(pid));
      }
      AgentTraces.awaitEnd(found.get(0).trace(), () -> Processes.isRunning(pid));
    }
    return found.get(0).trace();
  }

  private static String text(Duration time) {
    return time.toMillisPart() == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }
}
