package dev.perfplay.cli.verify;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import dev.perfplay.cli.io.Scratch;
import dev.perfplay.cli.launch.Child;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.report.internal.Units;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The guard run, then alternating timed rounds with and without one finding's lock. */
public final class Experiment {
  /** A data race can make a program loop for ever, so a run without the lock gets a limit. */
  private static final int PATIENCE = 10;

  private static final Duration GRACE = Duration.ofSeconds(5);

  private final Dropper dropper;
  private final Silencer silencer;
  private final int status;
  private final List<Long> with = new ArrayList<>();
  private final List<Long> without = new ArrayList<>();
  private Duration limit = Child.FOREVER;

  private Experiment(Dropper dropper, Silencer silencer, int status) {
    this.dropper = dropper;
    this.silencer = silencer;
    this.status = status;
  }

  /** With {@code guardWhole}, the guard watches even a long run from start to end. */
  public static Verification run(Subject subject, int rounds, boolean guardWhole)
      throws IOException {
    try (Scratch scratch = Scratch.create()) {
      Dropper dropper =
          subject.isNative()
              ? new NativeDropper(
                  subject.program(), subject.trace().read(event -> {}), subject.sites())
              : new JvmDropper(subject.program(), subject.sites(), scratch.folder());
      Messages.say(
          "this is an experiment, for test data only: the program will run without the lock in "
              + Sites.describe(subject.sites().get(0))
              + ", and nothing protects its data meanwhile");
      Silencer silencer = new Silencer(scratch.folder().resolve("errors").toFile());
      GuardRun guarded = GuardRun.of(subject, guardWhole, silencer);
      Messages.say("once warm, nothing was written in " + Units.count(guarded.seen(), "section"));
      Experiment experiment = new Experiment(dropper, silencer, guarded.status());
      for (int round = 0; round < rounds; round++) {
        experiment.round(round, rounds);
      }
      return Verification.of(
          subject.finding(), guarded.seen(), experiment.with, experiment.without);
    }
  }

  /** Which run goes first alternates, so that a drift in the machine's speed cancels out. */
  private void round(int round, int rounds) throws IOException {
    if (round % 2 == 0) {
      runWith();
      runWithout();
    } else {
      runWithout();
      runWith();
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

  private void runWith() throws IOException {
    Dropper.Run run = dropper.withLock(command -> silencer.run(command, Child.FOREVER));
    requireSameStatus(run.exit(), "in a second run with the lock");
    limit = Duration.ofNanos(run.exit().wallNanos()).multipliedBy(PATIENCE).plus(GRACE);
    with.add(run.nanos());
  }

  private void runWithout() throws IOException {
    Dropper.Run run = dropper.withoutLock(command -> silencer.run(command, limit));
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
              .formatted(status, exit.status(), when, silencer.lastError()),
          Failure.FAILED_GATE);
    }
  }
}
