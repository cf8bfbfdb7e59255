package dev.perfplay.cli.verify;

import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Progress;
import dev.perfplay.cli.io.Scratch;
import dev.perfplay.cli.launch.Recorded;
import dev.perfplay.cli.launch.Recorder;
import dev.perfplay.cli.launch.RecordingOptions;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A run with the lock and access probes on, in which the {@link Guard} found nothing against it.
 *
 * @param status the program's exit status
 * @param seen the finding's sections whose accesses were recorded
 * @param shared whether two threads took the lock while it was watched
 */
record GuardRun(int status, long seen, boolean shared) {
  private static final long MOST_BYTES = 1L << 30;

  /** Every access costs about twenty times the run, so a longer one is watched for a stretch. */
  private static final long SHORT_RUN_SECTIONS = 1_000_000;

  private static final Duration STRETCH = Duration.ofSeconds(10);
  private static final int ATTEMPTS = 3;

  /** With {@code whole}, even a long run is watched from start to end. */
  static GuardRun of(Subject subject, boolean whole, Silencer silencer) throws IOException {
    Guard earlier = Guard.over(subject.trace(), subject.sites());
    earlier.requireReadOnly();
    boolean isShort = subject.run().sections() <= SHORT_RUN_SECTIONS;
    GuardRun run =
        whole || isShort || subject.isNative()
            ? watch(subject, null, silencer)
            : watchOnceWarm(subject, Duration.ofNanos(earlier.warmNanos()), silencer);
    if (run.seen == 0) {
      throw Guard.refusal(
          "this command ran none of the finding's sections"
              + (run.status == 0 ? "" : ", and ended with " + run.status + silencer.lastError())
              + "; is it the program of the trace, unchanged?");
    }
    return run;
  }

  /** This run's pace is not the trace's, so the stretch may come too late or too early. */
  private static GuardRun watchOnceWarm(Subject subject, Duration warm, Silencer silencer)
      throws IOException {
    Duration delay = warm;
    GuardRun run = watch(subject, delay, silencer);
    for (int attempt = 1; attempt < ATTEMPTS && !run.shared; attempt++) {
      delay =
          run.seen == 0 ? delay.dividedBy(2) : delay.multipliedBy(3).dividedBy(2).plusMillis(200);
      run = watch(subject, delay, silencer);
    }
    if (run.seen > 0 && !run.shared) {
      throw Guard.refusal("no second thread took it while it was watched; try --complete");
    }
    return run;
  }

  /** With no delay, the whole run is watched. */
  private static GuardRun watch(Subject subject, @Nullable Duration delay, Silencer silencer)
      throws IOException {
    Messages.say(
        "running with the lock and access probes on"
            + (delay == null ? "" : ", for " + STRETCH.toSeconds() + " s once it is warm"));
    RecordingOptions options =
        RecordingOptions.everyAccess(
            delay, delay == null ? null : STRETCH, MOST_BYTES, !subject.isNative());
    try (Scratch traces = Scratch.create()) {
      Recorder.Result result =
          Recorder.record(subject.program(), options, traces.folder(), silencer::silence);
      int status = Silencer.uninterrupted(result.exit()).status();
      long seen = 0;
      boolean shared = false;
      try (Progress progress = new Progress("checking the accesses")) {
        for (Recorded process : result.processes()) {
          Guard guard = Guard.over(progress.watch(Traces.open(process.trace())), subject.sites());
          guard.requireReadOnly();
          guard.requireKnown();
          seen += guard.seen();
          shared |= guard.sawSharing();
        }
      }
      return new GuardRun(status, seen, shared);
    }
  }
}
