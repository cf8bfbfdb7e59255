package dev.perfplay.trace;

import java.util.List;
import java.util.Map;

/**
 * What a trace says about its run.
 *
 * @param properties facts under the keys below; any may be missing
 * @param warnings what the recorder or the reader has to tell the user, such as a damaged block
 * @param complete false if the trace was cut short
 */
public record TraceInfo(Map<String, String> properties, List<String> warnings, boolean complete) {
  /** {@code jvm}, {@code native} or {@code text}. */
  public static final String RECORDER = "recorder";

  public static final String COMMAND = "command";
  public static final String PID = "pid";

  /** The cores that the run could use. Without it, each thread had its own. */
  public static final String CORES = "cores";

  /** {@code true} if accesses outside sections were recorded too. */
  public static final String ALL_ACCESSES = "allAccesses";

  /** {@code true} if the trace is a window of a program that goes on. */
  public static final String ATTACHED = "attached";

  /** The nanoseconds that timing adds to one section. */
  public static final String PROBE_NANOS = "probeNanos";

  /** The nanoseconds that taking and releasing a free lock takes on the recorded machine. */
  public static final String FREE_LOCK_NANOS = "freeLockNanos";

  /** The same for a JVM's monitor that threads have met at. */
  public static final String FREE_MONITOR_NANOS = "freeMonitorNanos";

  /** The nanoseconds that counting adds to one section, where the recorder could measure that. */
  public static final String COUNTING_NANOS = "countingNanos";

  /** The thousandths of the cores' time for which a virtual machine's host took them away. */
  public static final String STOLEN_PERMILLE = "stolenPermille";

  /** For how long the machine's cores had nothing to run, summed over all of them. */
  public static final String IDLE_NANOS = "idleNanos";

  /** The user's name for the run, such as {@code threads=4}. */
  public static final String LABEL = "label";

  public String text(String key) {
    return properties.getOrDefault(key, "");
  }

  public boolean flag(String key) {
    return Boolean.parseBoolean(text(key));
  }

  /** The property as a number, or {@code fallback} if it is missing or is not one. */
  public long number(String key, long fallback) {
    try {
      return Long.parseLong(text(key));
    } catch (NumberFormatException e) {
      return fallback;
    }
  }
}
