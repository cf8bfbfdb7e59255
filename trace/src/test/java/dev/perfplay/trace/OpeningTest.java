package dev.perfplay.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class OpeningTest {
  /** Written by the first release. Never write it again: users' traces do not change either. */
  private static final Path SAMPLE = Path.of("src/test/resources/version-1.pptrace");

  @TempDir Path folder;

  @Test
  void theSampleOfVersionOneStillOpens() throws IOException {
    assertThat(Fixtures.text(Traces.open(SAMPLE))).isEqualTo(Fixtures.TEXT);
    assertThat(Traces.isFinished(SAMPLE)).isTrue();
  }

  @Test
  void aBinaryTraceMayBeGzipped() throws IOException {
    Trace trace = Fixtures.open(Fixtures.gzip(Files.readAllBytes(SAMPLE)));
    assertThat(Fixtures.text(trace)).isEqualTo(Fixtures.TEXT);
  }

  @Test
  void aTraceIsFinishedOnlyAfterFinish() throws IOException {
    Path file = folder.resolve("live");
    try (TraceWriter writer = new TraceWriter(Files.newOutputStream(file), new Symbols())) {
      assertThat(Traces.isFinished(file)).isFalse();
      writer.advance(5);
      assertThat(Traces.isFinished(file)).isFalse();
      writer.finish();
      assertThat(Traces.isFinished(file)).isTrue();
    }
  }

  @Test
  void namesAMissingFileAndAFolder() {
    Path missing = folder.resolve("missing");
    assertThatIOException()
        .isThrownBy(() -> Traces.open(missing))
        .withMessage(missing + ": no such file");
    assertThatIOException()
        .isThrownBy(() -> Traces.open(folder))
        .withMessageStartingWith(folder + ": a folder");
  }

  static Stream<Arguments> otherFiles() {
    return Stream.of(
        arguments("", "the file is empty"),
        arguments("\n\n# nothing\n", "empty but for blank lines"),
        arguments("FLR\0\0\2\0\1", "a Flight Recorder file"),
        arguments("{\"schema\": 1}", "JSON, not a PerfPlay trace"),
        arguments("0 a start\n", "line 1: not a PerfPlay trace"),
        arguments("perfplay-trace 2\n", "format version 2, and this PerfPlay reads version 1"),
        arguments("\u0089PPT\r\n\u001a\n\2", "format version 2, and this PerfPlay reads version 1"),
        arguments("\u0089PPT\n\u001a\n\1\0", "copied as text"),
        arguments("\u0089PP", "ends inside its header"),
        arguments("\u001f\u008b\b\0", "gzip data is damaged or cut short"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("otherFiles")
  void saysWhatElseAFileIs(String content, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("file"), content, ISO_8859_1);
    assertThatIOException()
        .isThrownBy(() -> Traces.open(file))
        .withMessageStartingWith(file + ": ")
        .withMessageContaining(message);
  }
}
