package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands {@code replay} and {@code races}. */
class ReplayCommandsTest {
  private static final String GATE =
      """
      perfplay-trace 1
      0 b start
      0 a start
      50 a write payload 0 5 site=demo.Gate#send@Gate.java:5
      100 a acquire L demo.Gate#pass@Gate.java:10
      400 a release L
      400 b acquire L demo.Gate#pass@Gate.java:10 waited=280
      700 b release L
      750 b read payload 5
      800 b end
      """;

  private Path trace;

  @BeforeEach
  void writeTrace(@TempDir Path folder) throws IOException {
    trace = Files.writeString(folder.resolve("gate.txt"), GATE);
  }

  @Test
  void replayGivesEachRun() throws IOException {
    JsonNode json =
        Outcome.of("replay", trace, "--schedule", "mem", "--runs", 4, "--json", "-")
            .expect(0)
            .json();
    assertThat(json.get("recordedNanos").asLong()).isEqualTo(800);
    assertThat(json.get("runsNanos")).hasSize(4).allMatch(run -> run.asLong() >= 800);
    assertThat(Outcome.of("replay", trace, "--ulcp-free", "--no-dynamic-locking").expect(0).out())
        .contains("2 sections of 2 threads", "without dynamic locking", "too short to time");
  }

  @Test
  void replayRefusesWhatMakesNoSense() {
    Outcome.of("replay", trace, "--no-dynamic-locking").expectRefusal("needs --ulcp-free");
    Outcome.of("replay", trace, "--runs", 0).expectRefusal("whole number");
    Outcome.of("replay", trace, "--from", "1s").expectRefusal("no events");
    Outcome.of("replay", trace, "--from", "warm").expectRefusal("take a time");
    Outcome.of("replay", trace, "--json", trace).expectRefusal("is an input");
  }

  @Test
  void aStuckReplayFailsWithOneLine() throws IOException {
    Files.writeString(
        trace,
        GATE.replace("400 a release", "200 a signal go\n400 a release")
            .replace("700 b release", "500 b await go\n700 b release"));
    assertThat(Outcome.of("replay", trace, "--schedule", "sync").expect(1).err())
        .hasLineCount(1)
        .contains("stuck", "Gate.java:10");
  }

  @Test
  void racesNamesBothAccessesAndTheLock() throws IOException {
    assertThat(Outcome.of("races", trace).expect(0).out())
        .contains(
            "write  by a at 50 ns in Gate.send (Gate.java:5)",
            "read   by b at 750 ns",
            "ordered by the lock at Gate.pass (Gate.java:10)");
    assertThat(Outcome.of("races", trace, "--json", "-").json().at("/races/0/location").asText())
        .isEqualTo("payload");
  }

  @Test
  void racesDoesNotVouchForWhatItDidNotSee() throws IOException {
    Files.writeString(trace, GATE.replaceAll(".*payload.*\n", ""));
    assertThat(Outcome.of("races", trace).expect(0).out())
        .contains("Not checked", "--all-accesses")
        .doesNotContain("means the same");
  }
}
