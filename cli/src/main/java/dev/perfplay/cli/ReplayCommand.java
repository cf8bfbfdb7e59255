package dev.perfplay.cli;

import dev.perfplay.analysis.AnalysisOptions.AtTime;
import dev.perfplay.analysis.AnalysisOptions.Bound;
import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Output;
import dev.perfplay.cli.io.OutputPlan;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.replay.Locking;
import dev.perfplay.replay.Replay;
import dev.perfplay.replay.ReplayException;
import dev.perfplay.replay.Schedule;
import dev.perfplay.report.internal.Json;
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
    name = "replay",
    description = "Run a trace again on real threads and real locks.",
    footer = "  perfplay replay app.pptrace --schedule elsc --ulcp-free --runs 10")
final class ReplayCommand implements Callable<Integer> {
  @Parameters(paramLabel = "TRACE", description = "A trace, best recorded with --complete.")
  private Path trace = Path.of("");

  @Option(
      names = "--schedule",
      paramLabel = "NAME",
      description =
          "What to enforce: elsc, each lock's recorded order (the default); orig, nothing but the"
              + " locks; sync, one order of all acquires by logical clocks; mem, the recorded"
              + " order of all accesses.")
  private Schedule schedule = Schedule.ELSC;

  @Option(names = "--ulcp-free", description = "Keep only the order of true conflicts.")
  private boolean ulcpFree;

  @Option(
      names = "--no-dynamic-locking",
      description = "With --ulcp-free, also take the locks of sources that have ended.")
  private boolean fullLocksets;

  @Option(
      names = "--runs",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "How many times to replay (default: 3).")
  private int runs = 3;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      converter = Units.TimeOrMark.class,
      description = "Begin at this time of the trace, such as 1.5s.")
  private @Nullable Bound from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      converter = Units.TimeOrMark.class,
      description = "End at this time of the trace.")
  private @Nullable Bound to;

  @Option(names = "--json", paramLabel = "FILE", description = "Write JSON; - is standard output.")
  private @Nullable Path json;

  @Override
  public Integer call() throws IOException, InterruptedException {
    OutputPlan plan = new OutputPlan(List.of(trace)).report(json);
    ReplayOutput output = replay(locking());
    if (json != null) {
      Output.write(json, out -> Json.write(output.json(), out));
    }
    if (!plan.takesStandardOutput()) {
      Output.print(output.text());
    }
    return 0;
  }

  private ReplayOutput replay(Locking locking) throws IOException, InterruptedException {
    try (Progress progress = new Progress("replaying")) {
      Replay replay =
          Replay.load(
              progress.watch(Traces.open(trace)), nanos(from, 0), nanos(to, Long.MAX_VALUE));
      return new ReplayOutput(replay, schedule, locking, replay.run(schedule, locking, runs));
    } catch (ReplayException e) {
      throw new Failure(String.valueOf(e.getMessage()), Failure.FAILED_GATE);
    }
  }

  private Locking locking() throws Failure {
    if (ulcpFree) {
      return fullLocksets ? Locking.FULL_LOCKSETS : Locking.DYNAMIC_LOCKSETS;
    }
    if (fullLocksets) {
      throw new Failure("--no-dynamic-locking needs --ulcp-free, since only that has locksets");
    }
    return Locking.RECORDED;
  }

  private static long nanos(@Nullable Bound bound, long fallback) throws Failure {
    if (bound instanceof AtTime time) {
      return time.nanos();
    }
    if (bound != null) {
      throw new Failure("--from and --to of a replay take a time, such as 500ms or 2s");
    }
    return fallback;
  }
}
