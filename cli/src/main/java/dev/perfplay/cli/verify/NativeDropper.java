package dev.perfplay.cli.verify;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.launch.Child;
import dev.perfplay.cli.launch.Program;
import dev.perfplay.pthread.NativeRecording;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.List;

/** Drops a pthread lock with the preload library, which both sorts of round pay for. */
record NativeDropper(Program program, TraceInfo trace, List<Site> sites) implements Dropper {
  @Override
  public Run withLock(Runner runner) throws IOException {
    return run(List.of(), runner);
  }

  @Override
  public Run withoutLock(Runner runner) throws IOException {
    return run(sites, runner);
  }

  private Run run(List<Site> dropped, Runner runner) throws IOException {
    try (NativeRecording dropping = NativeRecording.withoutLocks(trace, dropped)) {
      ProcessBuilder command = program.unchanged();
      dropping.addTo(command.environment());
      Child.Exit exit = runner.run(command);
      if (exit.status() == 0 && !dropped.isEmpty() && !dropping.droppedAny()) {
        throw new Failure("cannot drop the lock: the binary is not the one that was recorded");
      }
      return new Run(exit, exit.wallNanos());
    }
  }
}
