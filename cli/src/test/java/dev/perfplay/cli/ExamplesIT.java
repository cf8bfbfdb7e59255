package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perfplay.cli.MarkedExample.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Records every example in a real JVM, and checks each line that it marks. */
class ExamplesIT extends WithShell {
  /** {@code -Dexamples=E05} checks only those whose names match. */
  private static final String ONLY = System.getProperty("examples", "");

  /** Used directly, which spares the start of a second JVM for each recording. */
  private static final Path AGENT =
      Shell.PERFPLAY.resolveSibling("../lib/perfplay-agent.jar").normalize();

  static List<MarkedExample> examples() throws IOException {
    return MarkedExample.all().stream()
        .filter(example -> example.name().matches("(" + ONLY + ").*"))
        .toList();
  }

  /** The JDKs record at the same time, since most of a recording is spent waiting for a lock. */
  @ParameterizedTest
  @MethodSource("examples")
  void theReportSaysWhatIsMarked(MarkedExample example) throws Exception {
    assertThat(example.marks()).as("marks").isNotEmpty();
    boolean hasRace = example.marks().stream().anyMatch(Mark::isRace);
    String options = hasRace ? ",complete,all-accesses" : "";
    Map<Path, Shell.Running> recordings = new LinkedHashMap<>();
    for (Path java : Stream.concat(Stream.of(Shell.JAVA), otherJdk25().stream()).toList()) {
      Path trace = folder.resolve(recordings.isEmpty() ? "this-jdk" : "jdk-25");
      List<Object> program = new ArrayList<>(example.command(java, "size=0.7"));
      program.add(1, "-javaagent:" + AGENT + "=out=" + trace.getFileName() + options);
      recordings.put(trace, shell.start(program));
    }
    Set<String> checksums = new HashSet<>();
    for (Shell.Running recording : recordings.values()) {
      checksums.add(recording.finish().expect(0).out());
    }
    assertThat(checksums).hasSize(1);
    for (Path trace : recordings.keySet()) {
      JsonNode report = Outcome.of("analyze", trace, "--json", "-").expect(0).json();
      for (Mark mark : example.marks()) {
        if (mark.isRace()) {
          checkRace(mark, Outcome.of("races", trace, "--json", "-").expect(0).json());
          assertThat(report.at("/findings/0").toString())
              .as("the finding")
              .contains(mark.detail() + "\"]");
        } else {
          checkFinding(mark, report, trace);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theFixKeepsTheChecksum(MarkedExample example) throws Exception {
    Shell.Running fixed =
        shell.start(example.command(Shell.JAVA, "size=0.02", "threads=3", "fixed"));
    Outcome original = shell.run(example.command(Shell.JAVA, "size=0.02", "threads=3")).expect(0);
    assertThat(original.out()).startsWith("checksum ");
    assertThat(fixed.finish()).isEqualTo(original);
  }

  @Test
  void aCompleteRecordingKeepsTheChecksumAndReplaysWithItsValues() throws Exception {
    List<Object> program =
        new MarkedExample("E10BoundedBuffer", List.of()).command(Shell.JAVA, "size=0.02");
    Outcome recorded = shell.perfplay("record", "--complete", "-o", "t", "--", program).expect(0);
    assertThat(recorded.out()).isEqualTo(shell.run(program).out());
    JsonNode replay =
        Outcome.of("replay", folder.resolve("t"), "--ulcp-free", "--runs", 1, "--json", "-")
            .expect(0)
            .json();
    assertThat(replay.get("checkedReads").asLong()).isPositive();
  }

  private static void checkFinding(Mark mark, JsonNode report, Path trace) {
    Optional<JsonNode> finding =
        elements(report.get("findings"))
            .filter(one -> elements(one.get("sites")).anyMatch(mark::isAt))
            .findFirst();
    String found =
        finding
            .map(one -> one.get("kind").asText() + " " + one.get("remedy").asText())
            .orElse("none");
    assertThat(found)
        .as(() -> mark + " in " + trace + "\n" + Outcome.of("analyze", trace, "--all").out())
        .matches("(%s) (%s)".formatted(mark.kind().replace("*", ".+"), mark.detail()));
  }

  private static void checkRace(Mark mark, JsonNode races) {
    assertThat(elements(races.get("races")))
        .as("%s in %s", mark, races)
        .anyMatch(
            race ->
                race.get("location").asText().endsWith(mark.detail())
                    && (mark.isAt(race.at("/first/site")) || mark.isAt(race.at("/second/site"))));
  }

  private static Stream<JsonNode> elements(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }

  private static Optional<Path> otherJdk25() throws IOException {
    String chosen = System.getenv("JAVA25_HOME");
    if (chosen != null) {
      return Optional.of(Path.of(chosen, "bin", "java"));
    }
    Path installed = Path.of("/usr/lib/jvm");
    if (Runtime.version().feature() == 25 || !Files.isDirectory(installed)) {
      return Optional.empty();
    }
    try (Stream<Path> homes = Files.list(installed)) {
      return homes
          .filter(home -> home.getFileName().toString().matches(".*\\D25(\\D.*)?"))
          .map(home -> home.resolve("bin/java"))
          .filter(Files::isExecutable)
          .sorted()
          .findFirst();
    }
  }
}
