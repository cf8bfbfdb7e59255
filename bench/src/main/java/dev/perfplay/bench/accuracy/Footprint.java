package dev.perfplay.bench.accuracy;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs a corpus workload, and then prints the memory that its JVM needed. */
public final class Footprint {
  private Footprint() {}

  /** The heap must be touched beforehand, so that the peak counts all of it, and only once. */
  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Class.forName("Workload").getMethod("main", String[].class).invoke(null, (Object) args);
    long peak =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("VmHWM:"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
            .sum();
    System.gc();
    long live = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    System.out.println("resident_mb=" + (peak >> 20) + " heap_mb=" + (live >> 20));
  }
}
