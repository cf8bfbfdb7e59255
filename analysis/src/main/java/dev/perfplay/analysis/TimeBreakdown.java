package dev.perfplay.analysis;

import java.util.List;

/** Where the time of all threads went: one part for each {@link Activity}, in its order. */
public record TimeBreakdown(long threadNanos, List<Part> parts) {
  /** The time of one activity, and its share of all. */
  public record Part(Activity activity, long nanos, double share) {}

  /** What a thread can spend time on. */
  public enum Activity {
    RUNNING("running"),
    LOCK_WAIT("lock waits"),
    RESOURCE_WAIT("waits for a pool, queue or semaphore"),
    IO("I/O"),
    COLLECTOR("collector pauses"),
    /** Asleep, without a task, or waiting for another thread to get somewhere. */
    IDLE("idle"),
    /** Mostly waiting for a core. */
    UNEXPLAINED("unexplained");

    private final String label;

    Activity(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }
}
