package dev.perfplay.cli;

import dev.perfplay.cli.io.Failure;
import dev.perfplay.cli.launch.RecordingOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what to record, for run, record and attach. */
final class RecordingFlags {
  @Option(
      names = "--complete",
      description = "Record every section and access instead of windows. Slow, but exact.")
  private boolean complete;

  @Option(
      names = "--all-accesses",
      description = "Record accesses outside sections too, which `races` needs. JVM only.")
  private boolean allAccesses;

  @Option(
      names = "--eager",
      description =
          "See into locks with little waiting even where that takes probes, though a large program"
              + " then needs time to recover. JVM only.")
  private boolean eager;

  @Option(names = "--delay", paramLabel = "TIME", description = "Start after this time. JVM only.")
  private @Nullable Duration delay;

  @Option(
      names = "--start-at",
      paramLabel = "CLASS#METHOD",
      description = "Start when this method is first entered. JVM only.")
  private String startAt = "";

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Stop recording after this time, such as 500ms, 10s or 2m. JVM only.")
  private @Nullable Duration duration;

  @Option(
      names = "--include",
      paramLabel = "PACKAGE",
      split = ",",
      description = "Record only the locks of these packages. JVM only.")
  private List<String> include = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "PACKAGE",
      split = ",",
      description = "Leave these packages alone. JVM only.")
  private List<String> exclude = new ArrayList<>();

  @Option(
      names = "--solo",
      paramLabel = "on|off",
      description =
          "Whether threads may be paused for milliseconds, which sharpens the prediction."
              + " On by default, but off for attach.")
  private @Nullable Switch solo;

  @Option(
      names = "--max-size",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "Keep each trace below this size, such as 50m, by recording less.")
  private @Nullable Long maxBytes;

  @Option(
      names = "--label",
      paramLabel = "TEXT",
      description = "Name the run, such as threads=4, for reports on several traces.")
  private String label = "";

  enum Switch {
    ON,
    OFF
  }

  RecordingOptions forLaunch(boolean jvmOnly) throws Failure {
    return options(duration, solo == null ? null : solo == Switch.ON, jvmOnly);
  }

  RecordingOptions forAttach(Duration usual) throws Failure {
    return options(duration == null ? usual : duration, solo == Switch.ON, true);
  }

  private RecordingOptions options(
      @Nullable Duration length, @Nullable Boolean pauses, boolean jvmOnly) throws Failure {
    if (!startAt.isEmpty() && !startAt.matches("[^#\\s]+#[^#\\s]+")) {
      throw new Failure("--start-at takes CLASS#METHOD, such as com.example.Server#serve");
    }
    return new RecordingOptions(
        complete,
        allAccesses,
        eager,
        delay,
        length,
        startAt,
        packages(include),
        packages(exclude),
        pauses,
        maxBytes,
        label,
        jvmOnly);
  }

  /** People write {@code com.example.*} as often as {@code com.example}. */
  private static List<String> packages(List<String> names) {
    return names.stream()
        .flatMap(name -> Stream.of(name.split(":", -1)))
        .map(name -> name.strip().replace('/', '.').replaceFirst("\\.\\**$", ""))
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
