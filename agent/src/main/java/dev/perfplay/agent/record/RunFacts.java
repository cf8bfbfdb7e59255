package dev.perfplay.agent.record;

import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.TraceWriter;
import java.io.IOException;

/** What the trace says about its run before the first event. */
final class RunFacts {
  /** A timed section reads the clock three times, and spends about this on its two records. */
  private static final long RECORDS_NANOS = 40;

  private RunFacts() {}

  static void write(TraceWriter writer, Options options, long pid, boolean attached)
      throws IOException {
    writer.property(TraceInfo.RECORDER, "jvm");
    writer.property(TraceInfo.PID, Long.toString(pid));
    // The arguments may hold secrets, and a trace holds none of the program's data.
    writer.property(
        TraceInfo.COMMAND, System.getProperty("sun.java.command", "java").split(" ", 2)[0]);
    // This follows a container's CPU limit.
    writer.property(TraceInfo.CORES, Integer.toString(Runtime.getRuntime().availableProcessors()));
    writer.property(TraceInfo.ATTACHED, Boolean.toString(attached));
    writer.property(TraceInfo.ALL_ACCESSES, Boolean.toString(options.has("all-accesses")));
    writer.property(TraceInfo.PROBE_NANOS, Long.toString(3 * clockNanos() + RECORDS_NANOS));
    if (options.has("label")) {
      writer.property(TraceInfo.LABEL, options.text("label"));
    }
    writer.advance(0);
  }

  private static long clockNanos() {
    long best = Long.MAX_VALUE;
    for (int round = 0; round < 400; round++) {
      long start = System.nanoTime();
      long end = start;
      for (int i = 0; i < 200; i++) {
        end = System.nanoTime();
      }
      best = Math.min(best, (end - start) / 200);
    }
    return best;
  }
}
