package dev.perfplay.replay;

import java.time.Duration;

/** Gets the JVM's own work out of the way, since it would take a core from the replay. */
final class Rehearsal {
  private static final long POLL_MILLIS = 50;
  private static final int MOST_POLLS = 40;

  private Rehearsal() {}

  static void hold(Plan plan) throws InterruptedException {
    if (plan.script().recordedNanos < Replay.SHORTEST_TIMED_NANOS) {
      return;
    }
    // The hurried run reaches far into the script, and the other takes the branches that wait.
    new Stage(plan).rehearse(true);
    new Stage(plan).rehearse(false);
    awaitCompilersAndCollector();
  }

  private static void awaitCompilersAndCollector() throws InterruptedException {
    for (int poll = 0; poll < MOST_POLLS; poll++) {
      long before = cpuMillis();
      Thread.sleep(POLL_MILLIS);
      if (cpuMillis() - before < POLL_MILLIS / 4) {
        return;
      }
    }
  }

  private static long cpuMillis() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toMillis();
  }
}
