package dev.perfplay.bench.accuracy;

import dev.perfplay.bench.Jars;
import dev.perfplay.bench.Workspace;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordingFile;

/** Flight Recorder and async-profiler: how to start them, and which method they blame. */
final class Peers {
  /** Flight Recorder's {@code profile} settings keep only the waits that are at least this long. */
  private static final Duration PROFILE_THRESHOLD = Duration.ofMillis(10);

  private Peers() {}

  /** The {@code profile} settings, with no threshold on waits for monitors. */
  static String flightRecorder(Path output) {
    return "-XX:StartFlightRecording:settings=profile,jdk.JavaMonitorEnter#threshold=0ms,filename="
        + output;
  }

  static String asyncProfiler(Path output) throws IOException {
    Path library = Workspace.folder("jars").resolve("libasyncProfiler-4.6.so");
    if (!Files.exists(library)) {
      Path jar = Jars.fetch(List.of("tools.profiler:async-profiler:4.6")).get(0);
      String platform = System.getProperty("os.arch").equals("aarch64") ? "arm64" : "x64";
      try (FileSystem files = FileSystems.newFileSystem(jar)) {
        Files.copy(files.getPath("linux-" + platform, "libasyncProfiler.so"), library);
      }
    }
    return "-agentpath:" + library + "=start,event=lock,total,collapsed,file=" + output;
  }

  /**
   * The method with the most waiting for monitors, or an empty string.
   *
   * @param asShipped whether to ignore the waits that the {@code profile} settings would drop
   */
  static String flightRecorderBlames(Path recording, boolean asShipped) throws IOException {
    Map<String, Long> waits = new HashMap<>();
    for (RecordedEvent event : RecordingFile.readAllEvents(recording)) {
      if (event.getEventType().getName().equals("jdk.JavaMonitorEnter")
          && event.getStackTrace() != null
          && !event.getStackTrace().getFrames().isEmpty()
          && (!asShipped || event.getDuration().compareTo(PROFILE_THRESHOLD) >= 0)) {
        RecordedMethod method = event.getStackTrace().getFrames().get(0).getMethod();
        String name = method.getType().getName() + "#" + method.getName();
        waits.merge(name, event.getDuration().toNanos(), Long::sum);
      }
    }
    return longest(waits);
  }

  /** The same from collapsed stacks, whose last frame is the class of the lock. */
  static String asyncProfilerBlames(Path collapsed) throws IOException {
    Map<String, Long> waits = new HashMap<>();
    for (String line : Files.readAllLines(collapsed)) {
      int space = line.lastIndexOf(' ');
      String[] frames = line.substring(0, Math.max(0, space)).split(";", -1);
      if (frames.length >= 2) {
        String name =
            frames[frames.length - 2].replaceFirst("\\.([^.]*)$", "#$1").replace('/', '.');
        waits.merge(name, Long.parseLong(line.substring(space + 1)), Long::sum);
      }
    }
    return longest(waits);
  }

  private static String longest(Map<String, Long> waits) {
    return waits.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse("");
  }
}
