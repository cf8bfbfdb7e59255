package dev.perfplay.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs the programs that read our output. */
public final class Tools {
  private Tools() {}

  /** What the command printed. It must succeed. */
  public static String run(String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("perfplay-tool", ".txt");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("%s ends", command[0]).isTrue();
      String output = Files.readString(log);
      assertThat(process.exitValue()).as(output).isZero();
      return output;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.delete(log);
    }
  }

  /** Runs a script of {@code src/test/js} on the file. */
  public static String node(String script, Path file) throws IOException, InterruptedException {
    if (!Files.isDirectory(Path.of("node_modules"))) {
      run("npm", "ci");
    }
    return run("node", "src/test/js/" + script, file.toString());
  }
}
