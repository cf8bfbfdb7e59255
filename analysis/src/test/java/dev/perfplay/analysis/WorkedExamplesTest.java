package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WorkedExamplesTest {
  static List<String> examples() throws IOException {
    List<String> names = new ArrayList<>();
    expectations().fieldNames().forEachRemaining(names::add);
    return names;
  }

  @ParameterizedTest
  @MethodSource("examples")
  void givesTheExpectedFigures(String name) throws IOException {
    JsonNode expected = expectations().get(name);
    Report report = analyze(name);

    for (PairKind kind : PairKind.values()) {
      assertThat(report.pairs().of(kind))
          .as(kind.label())
          .isEqualTo(expected.get("pairs").get(kind.label()).asLong());
    }
    assertThat(report.replay())
        .isEqualTo(new ObjectMapper().treeToValue(expected.get("replay"), ReplaySummary.class));
    Map<String, Long> gains = new HashMap<>();
    expected
        .get("groupGainNanos")
        .properties()
        .forEach(e -> gains.put(e.getKey(), e.getValue().asLong()));
    assertThat(PlainAnalysis.gainsBySites(report)).isEqualTo(gains);
  }

  @ParameterizedTest
  @CsvSource({
    "read-read.txt, READ_READ, SHARE, 300",
    "hand-off.txt, READ_READ, SHARE, 500",
    "hidden-race.txt, NULL_LOCK, REMOVE, 280",
    "off-critical-path.txt, NULL_LOCK, REMOVE, 400",
    "true-conflict.txt, TRUE_CONFLICT, NONE, 300",
    "nested.txt, TRUE_CONFLICT, NONE, 280",
    "unknown.txt, UNKNOWN, NONE, 300"
  })
  void findsTheOneLock(String name, PairKind kind, Remedy remedy, long waitNanos)
      throws IOException {
    assertThat(analyze(name).findings())
        .singleElement()
        .extracting(Finding::kind, Finding::remedy, Finding::waitNanos)
        .containsExactly(kind, remedy, waitNanos);
  }

  @Test
  void summarisesTheRun() throws IOException {
    Report report = analyze("read-read.txt");

    assertThat(report.run())
        .extracting(
            RunSummary::wallNanos,
            RunSummary::threads,
            RunSummary::sections,
            RunSummary::complete,
            RunSummary::estimated)
        .containsExactly(1000L, 2, 2L, true, false);
    assertThat(report.groups())
        .singleElement()
        .extracting(Group::pairs, Group::share)
        .containsExactly(1L, 1.0);
    assertThat(report.prediction().value()).isBetween(1.2, 1.5);
  }

  private static Report analyze(String name) throws IOException {
    return Analysis.analyze(List.of(Traces.parse(resource(name))), AnalysisOptions.DEFAULT);
  }

  private static JsonNode expectations() throws IOException {
    return new ObjectMapper().readTree(resource("expected.json"));
  }

  static String resource(String name) throws IOException {
    try (InputStream in = WorkedExamplesTest.class.getResourceAsStream("/traces/" + name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
