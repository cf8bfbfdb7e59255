package dev.perfplay.trace;

import static dev.perfplay.trace.Fixtures.TEXT;
import static dev.perfplay.trace.Fixtures.events;
import static dev.perfplay.trace.Fixtures.gzip;
import static dev.perfplay.trace.Fixtures.open;
import static dev.perfplay.trace.Fixtures.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TextReaderTest {
  static Stream<Named<byte[]>> spellings() throws IOException {
    return Stream.of(
        named("CRLF", TEXT.replace("\n", "\r\n").getBytes(UTF_8)),
        named("CR", TEXT.replace("\n", "\r").getBytes(UTF_8)),
        named("byte order mark", ("\ufeff" + TEXT).getBytes(UTF_8)),
        named("UTF-16", TEXT.getBytes(UTF_16)),
        named("UTF-16LE with a mark", ("\ufeff" + TEXT).getBytes(UTF_16LE)),
        named("UTF-16LE", TEXT.getBytes(UTF_16LE)),
        named("UTF-16BE", TEXT.getBytes(UTF_16BE)),
        named("Latin-1", TEXT.getBytes(ISO_8859_1)),
        named("loose accents", Normalizer.normalize(TEXT, Normalizer.Form.NFD).getBytes(UTF_8)),
        named("tabs", TEXT.replace(" ", "\t").getBytes(UTF_8)),
        named("no-break spaces", TEXT.replace(" ", "\u00a0 ").getBytes(UTF_8)),
        named("blank lines", ("\n# hi\n" + TEXT.replace("\n", " \n\n  ")).getBytes(UTF_8)),
        named("no last line end", TEXT.strip().getBytes(UTF_8)),
        named("gzip", gzip(TEXT.getBytes(UTF_16))));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsLikeTheCleanFile(byte[] bytes) throws IOException {
    assertThat(text(open(bytes))).isEqualTo(TEXT);
  }

  @Test
  void numbersThreadsAndNamesAndMakesUpAMissingStart() throws IOException {
    Trace trace =
        Traces.parse(
            """
            perfplay-trace 1
            50 a acquire L demo.A#b@A.java:10 waited=20
            60 a write x 16 0x10
            """);
    List<Event> events = events(trace);
    assertThat(events)
        .map(Event::toString)
        .containsExactly("30 1 START 0", "50 1 ACQUIRE 1", "60 1 WRITE 3");
    assertThat(events)
        .map(event -> trace.symbols().name(event.name))
        .containsExactly("a", "L", "x");
    assertThat(trace.symbols().site(events.get(1).site))
        .isEqualTo(Site.of("demo.A#b", "A.java", 10));
    assertThat(events.get(2).value).isEqualTo(events.get(2).previous).isEqualTo(16);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "ten a end | 'ten' is not a time in whole nanoseconds",
        "1.5e3 a end | '1.5e3' is not a time",
        "99999999999999999999 a end | is not a time",
        "5 a end | the time goes back from 10 to 5",
        "20 a | expected TIME THREAD EVENT",
        "20 a aquire L | 'aquire' is not an event; use one of start,",
        "20 a acquire L waited=5 | SITE is missing from `acquire LOCK SITE`",
        "20 a acquire L here | 'here' is not a site",
        "20 a release L M | 'M' has no place in `release LOCK`",
        "20 a idle waited=-1 | '-1' is not a wait",
        "20 a idle wait=1 | 'wait=' is not known",
        "20 a update x mul 2 | 'mul' is not an operation",
        "20 a update x or flag | 'flag' is not a 64-bit mask",
        "20 a start | thread 'a' has already started",
        "20 b idle | thread 'b' has already ended",
        "20 a join a | a thread cannot join itself"
      })
  void namesAWrongLine(String line, String message) {
    Trace trace = Traces.parse("perfplay-trace 1\r\n\r\n10 a start\r\n10 b end\r\n" + line);
    assertThatIOException()
        .isThrownBy(() -> events(trace))
        .withMessageStartingWith("text: line 5: ")
        .withMessageContaining(message);
  }

  @Test
  void refusesAnEndlessLine() throws IOException {
    Trace trace = open(gzip(("perfplay-trace 1\n" + "x".repeat(1 << 20)).getBytes(UTF_8)));
    assertThatIOException()
        .isThrownBy(() -> events(trace))
        .withMessage("test: line 2: longer than the limit of 65536 characters");
  }
}
