package dev.perfplay.cli;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.io.Messages;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Fails a build in which too much is to be gained from a lock. */
final class Gate {
  @Option(
      names = "--fail-above",
      paramLabel = "SPEEDUP",
      converter = Units.Speedup.class,
      description = "Exit with 1 if the predicted speed-up is above this, such as 1.10.")
  private @Nullable Double limit;

  /** The exit status for this predicted speed-up. */
  int status(double speedup) {
    if (limit == null || speedup <= limit) {
      return 0;
    }
    Messages.say(
        String.format(
            Locale.ROOT, "the predicted speed-up, %.3f, is above the limit of %s", speedup, limit));
    return Failure.FAILED_GATE;
  }
}
