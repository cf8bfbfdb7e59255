package dev.perfplay.cli.verify;

import dev.perfplay.cli.launch.Child;
import java.io.IOException;

/** Runs a program, without probes, with one finding's lock or without it. */
interface Dropper {
  /** Starts a prepared command and waits for it. */
  interface Runner {
    Child.Exit run(ProcessBuilder command) throws IOException;
  }

  /** One run: how it ended, and how long the span was that predictions cover. */
  record Run(Child.Exit exit, long nanos) {}

  /** Fails with the reason if the lock cannot be dropped. */
  Run withLock(Runner runner) throws IOException;

  /** Fails with the reason if no lock was dropped. */
  Run withoutLock(Runner runner) throws IOException;
}
