package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.ArrayLayout;
import dev.perfplay.agent.probe.Memory;
import dev.perfplay.trace.CoreTicks;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.TraceWriter;
import java.io.IOException;

/** What the trace says about its run besides the events. */
final class RunFacts {
  /** A timed section reads the clock three times, and spends about this on its two records. */
  private static final long RECORDS_NANOS = 40;

  private static final long CALIBRATION_NANOS = 10_000_000;
  private static final int ADDITIONS = 400;

  /** Before JDK-8320318, leaving a monitor that has had waiters takes no atomic instruction. */
  private static final int FIRST_JDK_WITH_FENCED_EXIT = 24;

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
    long freeLock = freeLockNanos();
    writer.property(TraceInfo.FREE_LOCK_NANOS, Long.toString(freeLock));
    boolean fenced = Runtime.version().feature() >= FIRST_JDK_WITH_FENCED_EXIT;
    writer.property(TraceInfo.FREE_MONITOR_NANOS, Long.toString(fenced ? freeLock : freeLock / 2));
    if (options.has("label")) {
      writer.property(TraceInfo.LABEL, options.text("label"));
    }
    writer.advance(0);
  }

  static void writeCoreUse(TraceWriter writer, CoreTicks began) throws IOException {
    for (var fact : CoreTicks.now().propertiesSince(began).entrySet()) {
      writer.property(fact.getKey(), fact.getValue());
    }
  }

  /** A free lock takes two atomic instructions. They are timed until the JIT has compiled them. */
  private static long freeLockNanos() {
    long[] word = new long[1];
    long offset = ArrayLayout.base(long[].class);
    long best = Long.MAX_VALUE;
    long first = System.nanoTime();
    for (long start = first; start - first < CALIBRATION_NANOS; start = System.nanoTime()) {
      addRepeatedly(word, offset);
      best = Math.min(best, System.nanoTime() - start);
    }
    return Math.max(1, 2 * best / ADDITIONS);
  }

  private static void addRepeatedly(long[] word, long offset) {
    for (int i = 0; i < ADDITIONS; i += 4) {
      Memory.UNSAFE.getAndAddLong(word, offset, 1);
      Memory.UNSAFE.getAndAddLong(word, offset, 1);
      Memory.UNSAFE.getAndAddLong(word, offset, 1);
      Memory.UNSAFE.getAndAddLong(word, offset, 1);
    }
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
