package dev.perfplay.agent.record;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JVM's clocks for CPU and collector pauses. A trimmed runtime may have none. */
final class Meters {
  final @Nullable ThreadMXBean threads;

  private final boolean countsBytes = ModuleLayer.boot().findModule("jdk.management").isPresent();
  private final List<GarbageCollectorMXBean> pausingCollectors = new ArrayList<>();

  Meters() {
    boolean present = ModuleLayer.boot().findModule("java.management").isPresent();
    threads = present ? ManagementFactory.getThreadMXBean() : null;
    if (present) {
      for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
        // ZGC and Shenandoah report their concurrent work as cycles.
        if (!collector.getName().contains("Cycles")) {
          pausingCollectors.add(collector);
        }
      }
    }
  }

  /** The thread's CPU time in nanoseconds, or -1. */
  long cpu(long threadId) {
    return threads == null || !threads.isThreadCpuTimeSupported()
        ? -1
        : threads.getThreadCpuTime(threadId);
  }

  /** The bytes that the thread has allocated, or -1. */
  long allocated(long threadId) {
    return countsBytes
            && threads instanceof com.sun.management.ThreadMXBean counting
            && counting.isThreadAllocatedMemorySupported()
        ? counting.getThreadAllocatedBytes(threadId)
        : -1;
  }

  long ownCpu() {
    return threads == null || !threads.isCurrentThreadCpuTimeSupported()
        ? -1
        : threads.getCurrentThreadCpuTime();
  }

  long pauseNanos() {
    long millis = 0;
    for (GarbageCollectorMXBean collector : pausingCollectors) {
      millis += Math.max(0, collector.getCollectionTime());
    }
    return millis * 1_000_000;
  }
}
