package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perfplay.cli.MarkedExample.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Records every example in a real JVM, and checks each line that it marks. */
class ExamplesIT extends WithShell {
  /** {@code -Dexamples=E05} checks only those whose names match. */
  private static final String ONLY = System.getProperty("examples", "");

  private static final String SMALL = "size=0.1";

  static List<MarkedExample> examples() throws IOException {
    return MarkedExample.all().stream()
        .filter(example -> example.name().matches("(" + ONLY + ").*"))
        .toList();
  }

  static List<Arguments> examplesOnEachJdk() throws IOException {
    List<Arguments> runs = new ArrayList<>();
    for (Path java : Stream.concat(Stream.of(Shell.JAVA), otherJdk25().stream()).toList()) {
      examples().forEach(example -> runs.add(Arguments.of(example, java)));
    }
    return runs;
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("examplesOnEachJdk")
  void theReportSaysWhatIsMarked(MarkedExample example, Path java) throws Exception {
    assertThat(example.marks()).as("marks").isNotEmpty();
    boolean hasRace = example.marks().stream().anyMatch(Mark::isRace);
    List<String> options = hasRace ? List.of("--complete", "--all-accesses") : List.of();
    Path trace = folder.resolve("t");
    shell.perfplay("record", options, "-o", trace, "--", example.command(java)).expect(0);

    JsonNode report = Outcome.of("analyze", trace, "--json", "-").expect(0).json();
    for (Mark mark : example.marks()) {
      if (mark.isRace()) {
        checkRace(mark, Outcome.of("races", trace, "--json", "-").expect(0).json());
      } else {
        checkFinding(mark, report, trace);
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
        new MarkedExample("E10BoundedBuffer", List.of()).command(Shell.JAVA, SMALL);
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
            .map(
                one ->
                    (mark.kind().equals("any") ? "any" : one.get("kind").asText())
                        + " "
                        + one.get("remedy").asText())
            .orElse("no finding");
    assertThat(found)
        .as(() -> mark + " in the report\n" + Outcome.of("analyze", trace, "--all").out())
        .isEqualTo(mark.kind() + " " + mark.detail());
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
