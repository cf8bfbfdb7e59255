package dev.perfplay.cli.verify;

import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.cli.io.Scratch;
import dev.perfplay.cli.launch.Child;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.cli.launch.Recorded;
import dev.perfplay.cli.launch.Recorder;
import dev.perfplay.cli.launch.RecordingOptions;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.report.internal.Units;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The guard run, then alternating timed rounds with and without one finding's lock. */
public final class Experiment {
  private static final long GUARD_BYTES = 1L << 30;

  /** A data race can make a program loop for ever, so a run without the lock gets a limit. */
  private static final int PATIENCE = 10;

  private static final Duration GRACE = Duration.ofSeconds(5);
  private static final int INTERRUPTED = 130;

  private final Program program;
  private final List<Site> sites;
  private final Path folder;
  private final File errors;
  private final List<Long> with = new ArrayList<>();
  private final List<Long> without = new ArrayList<>();
  private int status;
  private Duration limit = Child.FOREVER;

  private Experiment(Program program, Finding finding, Path folder) {
    this.program = program;
    this.sites = finding.sites().stream().map(LockSite::site).toList();
    this.folder = folder;
    this.errors = folder.resolve("errors").toFile();
  }

  public static Verification run(Program program, TraceInfo trace, Finding finding, int rounds)
      throws IOException {
    try (Scratch scratch = Scratch.create()) {
      Experiment experiment = new Experiment(program, finding, scratch.folder());
      boolean isNative = trace.text(TraceInfo.RECORDER).equals("native");
      Dropper dropper =
          isNative
              ? new NativeDropper(program, trace, experiment.sites)
              : new JvmDropper(program, experiment.sites, scratch.folder());
      Messages.say(
          "this is an experiment, for test data only: the program will run without the lock in "
              + Sites.describe(experiment.sites.get(0))
              + ", and nothing protects its data meanwhile");
      long guarded = experiment.guard(isNative);
      for (int round = 0; round < rounds; round++) {
        experiment.round(dropper, round, rounds);
      }
      return Verification.of(finding, guarded, experiment.with, experiment.without);
    }
  }

  private long guard(boolean isNative) throws IOException {
    long seen = 0;
    try (Scratch traces = Scratch.in(folder, "guard-")) {
      Messages.say("first, with the lock and access probes on");
      RecordingOptions options = RecordingOptions.everyAccess(GUARD_BYTES, !isNative);
      Recorder.Result result = Recorder.record(program, options, traces.folder(), this::silence);
      status = checked(result.exit()).status();
      try (Progress progress = new Progress("checking the accesses")) {
        for (Recorded process : result.processes()) {
          seen += Guard.check(progress.watch(Traces.open(process.trace())), sites);
        }
      }
    }
    if (seen == 0) {
      throw Guard.refusal(
          "this command ran none of the finding's sections"
              + (status == 0 ? "" : ", and ended with status " + status + lastError())
              + "; is it the program of the trace, unchanged?");
    }
    Messages.say("once warm, nothing was written in the " + Units.count(seen, "section") + " seen");
    return seen;
  }

  /** Which run goes first alternates, so that a drift in the machine's speed cancels out. */
  private void round(Dropper dropper, int round, int rounds) throws IOException {
    if (round % 2 == 0) {
      runWith(dropper);
      runWithout(dropper);
    } else {
      runWithout(dropper);
      runWith(dropper);
    }
    Messages.say(
        String.format(
            Locale.ROOT,
            "round %d of %d: %.3f s with the lock, %.3f s without",
            round + 1,
            rounds,
            with.get(round) / 1e9,
            without.get(round) / 1e9));
  }

  private void runWith(Dropper dropper) throws IOException {
    Dropper.Run run = dropper.withLock(command -> start(command, Child.FOREVER));
    requireSameStatus(run.exit(), "in a second run with the lock");
    limit = Duration.ofNanos(run.exit().wallNanos()).multipliedBy(PATIENCE).plus(GRACE);
    with.add(run.nanos());
  }

  private void runWithout(Dropper dropper) throws IOException {
    Dropper.Run run = dropper.withoutLock(command -> start(command, limit));
    if (run.exit().timedOut()) {
      throw new Failure(
          "without the lock the program hung, and was killed after " + limit.toSeconds() + " s",
          Failure.FAILED_GATE);
    }
    requireSameStatus(run.exit(), "without the lock");
    without.add(run.nanos());
  }

  private void requireSameStatus(Child.Exit exit, String when) throws IOException {
    if (exit.status() != status) {
      throw new Failure(
          "the exit status differs: %s at first, but %s %s%s"
              .formatted(status, exit.status(), when, lastError()),
          Failure.FAILED_GATE);
    }
  }

  private Child.Exit start(ProcessBuilder command, Duration within) throws IOException {
    silence(command);
    return checked(Child.run(command, within));
  }

  private static Child.Exit checked(Child.Exit exit) throws Failure {
    if (exit.interrupted()) {
      throw new Failure("interrupted, so nothing was measured", INTERRUPTED);
    }
    return exit;
  }

  private void silence(ProcessBuilder command) {
    command.redirectInput(Redirect.DISCARD.file());
    command.redirectOutput(Redirect.DISCARD).redirectError(errors);
  }

  /** The program's last words on standard error, other than the frames of a stack. */
  private String lastError() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(errors, "r")) {
      byte[] tail = new byte[(int) Math.min(file.length(), 1 << 14)];
      file.seek(file.length() - tail.length);
      file.readFully(tail);
      return new String(tail, StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.matches("(?!Picked up )\\S.{0,300}"))
          .reduce((earlier, later) -> later)
          .map(line -> " (" + line + ")")
          .orElse("");
    }
  }
}
