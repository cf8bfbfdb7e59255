package dev.perfplay.trace.internal.binary;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short, seeded run of Jazzer. {@code -Dfuzz.runs=N -Dfuzz.seed=S} make a longer one. */
class FuzzIT {
  /** A name, a frame and its site; then an acquire and a release in each of two threads. */
  private static final byte[] BLOCKS = {
    3, 14, 0, 1, 'L', 1, 1, 'm', 1, 'f', 2, 2, 0, 0, 2, 1, //
    4, 24, 1, 10, 4, 5, 7, 2, 1, 1, 6, 3, 1, 0, 2, 10, 4, 8, 7, 2, 1, 1, 6, 3, 1, 0, //
    5, 1, 20, 0, 0
  };

  @Test
  void neitherReaderCrashes(@TempDir Path corpus) throws IOException, InterruptedException {
    Files.writeString(corpus.resolve("text"), Fixtures.TEXT);
    Files.write(corpus.resolve("blocks"), BLOCKS);
    Files.copy(Path.of("src/test/resources/version-1.pptrace"), corpus.resolve("binary"));
    String runs = System.getProperty("fuzz.runs", "6000");
    Path log = Path.of("target/fuzz.log");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + ReaderFuzzer.class.getName(),
                "--instrumentation_includes=dev.perfplay.**",
                "--reproducer_path=target",
                "-artifact_prefix=target/",
                "-seed=" + System.getProperty("fuzz.seed", "1"),
                "-runs=" + runs,
                "-timeout=120",
                corpus.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int status = jazzer.waitFor();
    assertThat(Files.readString(log)).contains("Done " + runs + " runs");
    assertThat(status).isZero();
  }
}
