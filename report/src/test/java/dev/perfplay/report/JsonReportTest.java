package dev.perfplay.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.compare.Comparison;
import dev.perfplay.analysis.compare.Snapshot;
import dev.perfplay.report.internal.Json;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonReportTest {
  @TempDir Path folder;

  @Test
  void theSchemaDescribesEveryProperty() throws IOException {
    // The published schema leaves room for later properties. This copy does not.
    JsonNode strict = Json.MAPPER.readTree(JsonReport.schema());
    closeObjects(strict);
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(strict);
    Trace gson = Traces.open(Path.of("src/test/resources/gson-type-cache.pptrace"));
    Report recorded = Analysis.analyze(List.of(gson), AnalysisOptions.DEFAULT);
    for (Report report : List.of(recorded, Reports.typical(), Reports.hostile(), Reports.empty())) {
      assertThat(schema.validate(parse(report))).isEmpty();
    }
    assertThat(schema.validate(((ObjectNode) parse(Reports.empty())).without("findings")))
        .hasSize(1);
  }

  @Test
  void hasTheNamesThatScriptsDependOn() throws IOException {
    Trace trace =
        Traces.parse(
            """
        perfplay-trace 1
        0 a start
        0 b start
        100 a acquire L demo.Cache#get@Cache.java:10
        150 a read size 7
        500 a release L
        500 b acquire L demo.Cache#get@Cache.java:10 waited=300
        550 b read size 7
        600 a end
        900 b release L
        1000 b end
        """);
    JsonNode json = parse(Analysis.analyze(List.of(trace), AnalysisOptions.DEFAULT));
    String sites = "[{\"method\":\"demo.Cache#get\",\"file\":\"Cache.java\",\"line\":10}]";
    assertThat(json.toString())
        .startsWith(
            "{\"schema\":1,\"run\":{\"wallNanos\":1000,\"threads\":2,\"sections\":2,\"complete\":true")
        .contains("\"pairs\":{\"null-lock\":0,\"read-read\":1,\"disjoint-write\":0,\"benign\":0,")
        .contains(
            "{\"originalNanos\":1000,\"ulcpFreeNanos\":700,\"degradationNanos\":300,\"wastedNanos\":0}")
        .contains(
            "\"groups\":[{\"sites\":" + sites + ",\"pairs\":1,\"gainNanos\":300,\"share\":1.0}]");
    JsonNode finding = json.at("/findings/0");
    assertThat(finding.toString())
        .startsWith("{\"rank\":1,\"kind\":\"read-read\",\"remedy\":\"share\",\"fix\":")
        .contains("\"waitNanos\":300", "\"sites\":" + sites + ",\"conflicts\":[]");
    for (String gain : List.of("speedup", "low", "high", "ceiling", "throughput")) {
      assertThat(finding.path(gain).doubleValue()).as(gain).isGreaterThan(1);
    }
  }

  @Test
  void aPlatformSiteNamesItsCallerInTheFormOfAMethod() throws IOException {
    assertThat(parse(Reports.typical()).at("/findings/1/sites/0/via").asText())
        .isEqualTo("shop.Journal#append");
  }

  @Test
  void hostileNamesSurviveAndPrintAsAscii() throws IOException {
    assertThat(json(Reports.hostile())).isASCII().doesNotContain("\u001b");
    assertThat(parse(Reports.hostile()).at("/findings/0/lock").asText()).endsWith(Reports.HOSTILE);
  }

  @Test
  void aSavedReportComparesAsItsTraceDoes() throws IOException {
    Path file = Files.writeString(folder.resolve("report.json"), json(Reports.hostile()));
    assertThat(JsonReport.isJson(file)).isTrue();
    assertThat(JsonReport.readSnapshot(file))
        .usingRecursiveComparison()
        .ignoringFieldsMatchingRegexes(".*\\.(endLine|platform)")
        .isEqualTo(Snapshot.of(Reports.hostile()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"schema": 1, "ru           | damaged or cut short
      {"name": "x"}               | "schema" is missing
      {"schema": 2}               | has schema 2
      {"schema": 1, "run": {"wallNanos": "long"}} | "wallNanos" is not a number
      """)
  void otherJsonGetsOneClearMessage(String text, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("other.json"), text);
    assertThatIOException()
        .isThrownBy(() -> JsonReport.readSnapshot(file))
        .withMessageContainingAll("other.json", message);
  }

  @Test
  void aComparisonHasBothGainsAndEveryChange() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ComparisonReport.json(
        Comparison.of(Snapshot.of(Reports.typical()), Snapshot.of(Reports.empty())), out);
    JsonNode json = Json.MAPPER.readTree(out.toByteArray());
    assertThat(json.at("/predicted/speedup").asDouble()).isEqualTo(1.43);
    assertThat(json.at("/obtained/speedup").asDouble()).isEqualTo(2100 / 40.0);
    assertThat(json.findValuesAsText("status")).containsExactly("gone", "gone", "minor");
    assertThat(json.at("/changes/0/after").isNull()).isTrue();
  }

  private static void closeObjects(JsonNode schema) {
    schema.forEach(JsonReportTest::closeObjects);
    if (schema instanceof ObjectNode object && object.has("properties")) {
      object.put("additionalProperties", false);
    }
  }

  private static JsonNode parse(Report report) throws IOException {
    return Json.MAPPER.readTree(json(report));
  }

  private static String json(Report report) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    JsonReport.write(report, out);
    return out.toString(StandardCharsets.UTF_8);
  }
}
