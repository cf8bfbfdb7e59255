package dev.perfplay.cli.launch;

import dev.perfplay.pthread.NativeOptions;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to record. Null and empty values leave the choice to the recorder.
 *
 * @param jvmOnly whether native processes are left alone
 */
public record RecordingOptions(
    boolean complete,
    boolean allAccesses,
    boolean eager,
    @Nullable Duration delay,
    @Nullable Duration duration,
    String startAt,
    List<String> include,
    List<String> exclude,
    @Nullable Boolean solo,
    @Nullable Long maxBytes,
    String label,
    boolean jvmOnly) {

  public static final RecordingOptions DEFAULT =
      new RecordingOptions(
          false, false, false, null, null, "", List.of(), List.of(), null, null, "", false);

  /** Every access of every section, with no thread paused. */
  public static RecordingOptions everyAccess(
      @Nullable Duration delay, @Nullable Duration duration, long maxBytes, boolean jvmOnly) {
    return new RecordingOptions(
        true, false, false, delay, duration, "", List.of(), List.of(), false, maxBytes, "",
        jvmOnly);
  }

  AgentOptions forAgent() {
    return new AgentOptions()
        .flag("complete", complete)
        .flag("all-accesses", allAccesses)
        .flag("eager", eager)
        .time("delay", delay)
        .time("duration", duration)
        .value("start-at", startAt)
        .value("include", String.join(":", include))
        .value("exclude", String.join(":", exclude))
        .value("solo", solo == null ? null : solo ? "on" : "off")
        .value("max-size", maxBytes == null ? null : (maxBytes >> 10) + "k")
        .value("label", label);
  }

  NativeOptions forNative() {
    NativeOptions defaults = NativeOptions.DEFAULT;
    return new NativeOptions(
        complete || allAccesses,
        maxBytes == null ? defaults.maxBytes() : maxBytes,
        solo == null ? defaults.solo() : solo,
        label);
  }

  /** Whether anything was asked for that only the JVM's recorder can do. */
  boolean needsJvm() {
    return allAccesses
        || eager
        || delay != null
        || duration != null
        || !startAt.isEmpty()
        || !include.isEmpty()
        || !exclude.isEmpty();
  }
}
