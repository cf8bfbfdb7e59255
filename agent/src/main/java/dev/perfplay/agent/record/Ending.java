package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Switches;
import java.io.File;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every reason for a recording to stop. */
final class Ending {
  private static final long OUTSIDE_LOOK_NANOS = 100_000_000;

  /** The JVM is shutting down. */
  volatile boolean exiting;

  /** The signal that began the shutdown, such as {@code SIGINT}; or empty. */
  volatile String signal = "";

  private final Options options;
  private final @Nullable File stopFile;
  private final Optional<ProcessHandle> owner;
  private boolean due;
  private long lookedAt;

  Ending(Options options) {
    this.options = options;
    stopFile = options.has("stop-file") ? new File(options.text("stop-file")) : null;
    // An owner in another container cannot be seen, and the duration still ends the recording.
    owner = options.owner == 0 ? Optional.empty() : ProcessHandle.of(options.owner);
  }

  /** Called by a shutdown hook of the system's thread group. */
  void beginExit() {
    // The JVM shuts down in a thread of that group, which it names after the signal.
    ThreadGroup system = Thread.currentThread().getThreadGroup();
    Thread[] threads = new Thread[system.activeCount() + 1];
    for (int i = system.enumerate(threads, false) - 1; i >= 0; i--) {
      String name = threads[i].getName();
      if (name.startsWith("SIG") && name.endsWith(" handler")) {
        signal = name.substring(0, name.indexOf(' '));
      }
    }
    exiting = true;
  }

  boolean isDue(Output output) {
    long now = System.nanoTime();

    due |=
        exiting
            || output.full
            || fault() != null
            || (output.origin != 0 && now - output.origin >= options.durationNanos);
    if (!due && (lookedAt == 0 || now - lookedAt > OUTSIDE_LOOK_NANOS)) {
      lookedAt = now;
      due =
          (stopFile != null && stopFile.exists()) || (owner.isPresent() && !owner.get().isAlive());
    }
    return due;
  }

  @Nullable Throwable fault() {
    Throwable thrown = Switches.thrownInHook;
    if (thrown != null) {
      Switches.thrownInHook = null;
      Switches.failed(thrown);
    }
    return Switches.fault;
  }
}
