package dev.perfplay.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Arrays;

/** What a command printed, and how it ended. */
record Outcome(int status, String out, String err) {
  /** Runs a command in this JVM. */
  static Outcome of(Object... args) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      int status = Main.run(Arrays.stream(args).map(Object::toString).toArray(String[]::new));
      return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  Outcome expect(int wanted) {
    assertThat(status).as("the status, after:%n%s%s", out, err).isEqualTo(wanted);
    return this;
  }

  /** Standard output, which must be one JSON value and nothing else. */
  JsonNode json() throws IOException {
    return new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(out);
  }

  void expectRefusal(String message) {
    expect(2);
    assertThat(out).isEmpty();
    assertThat(err).hasLineCount(1).startsWith("perfplay: ").contains(message);
  }
}
