package dev.perfplay.bench.pthread;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A program from Debian with a fixed job. */
interface Workload {
  /**
   * One run.
   *
   * @param digest of what the program produced
   */
  record Outcome(double seconds, String digest) {}

  /** Makes the inputs that are missing from the folder. */
  void prepare(Path folder) throws IOException;

  Outcome run(Path folder, Launcher launcher) throws IOException;

  static List<String> words(String command) {
    return List.of(command.split(" ", -1));
  }
}
