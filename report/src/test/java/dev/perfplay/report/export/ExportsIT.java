package dev.perfplay.report.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perfplay.analysis.Report;
import dev.perfplay.report.MadeUpTimeline;
import dev.perfplay.report.Reports;
import dev.perfplay.report.Sources;
import dev.perfplay.report.Tools;
import dev.perfplay.report.internal.Json;
import dev.perfplay.report.internal.PlainText;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import one.convert.Arguments;
import one.convert.FlameGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each export is read by a tool that people read it with. */
class ExportsIT {
  private static final String PLAIN = PlainText.of(Reports.HOSTILE);

  @TempDir Path folder;

  @Test
  void pprofChargesTheHolderAndLabelsTheWait() throws Exception {
    String file = export(ExportFormat.PPROF, Reports.typical()).toString();
    assertThat(
            Tools.run(
                "go",
                "tool",
                "pprof",
                "-top",
                "-lines",
                "-unit=ms",
                "-tagfocus=wait=needless",
                file))
        .contains("Type: delay", "of 2310.04ms total")
        .containsPattern("1960ms .* shop.Cache.get shop/Cache.java:5")
        .containsPattern(" 0 .* 1900ms .* shop.Shop.price")
        .doesNotContain("PrintStream");
    assertThat(Tools.run("go", "tool", "pprof", "-top", "-unit=ms", "-sample_index=needed", file))
        .contains("of 350.04ms total", "shop.Journal.append");
  }

  @Test
  void pprofKeepsHostileNamesAsText() throws Exception {
    assertThat(
            Tools.run(
                "go",
                "tool",
                "pprof",
                "-raw",
                export(ExportFormat.PPROF, Reports.hostile()).toString()))
        .contains("shop.Cache.get" + PLAIN)
        .doesNotContain("\u001b");
  }

  @Test
  void asyncProfilersConverterReadsCollapsedStacks() throws IOException {
    Path file = export(ExportFormat.COLLAPSED, Reports.hostile());
    Path again = folder.resolve("again.collapsed");
    FlameGraph.convert(file.toString(), again.toString(), new Arguments("-o", "collapsed"));
    // The converter marks the frames that it takes for Java.
    List<String> stacks = Files.readString(again).replace("_[j]", "").lines().toList();
    assertThat(stacks).containsExactlyInAnyOrderElementsOf(Files.readAllLines(file));
    assertThat(stacks)
        .filteredOn(line -> line.endsWith(" 1900000000"))
        .singleElement()
        .asString()
        .matches("shop\\.Shop\\.price[^;]+;shop\\.Cache\\.get[^;]+;\\[needless wait] \\d+");
    assertThat(stacks.stream().mapToLong(line -> Long.parseLong(line.replaceAll(".* ", ""))).sum())
        .isEqualTo(2_310_040_000L);

    Path page = folder.resolve("flames.html");
    FlameGraph.convert(file.toString(), page.toString(), new Arguments("-o", "html"));
    assertThat(Files.readString(page)).contains("onerror").doesNotContain("</script><img");
  }

  @Test
  void chromesTraceEngineReadsBothRuns() throws Exception {
    JsonNode threads =
        Json.MAPPER.readTree(
            Tools.node("read-chrome-trace.js", export(ExportFormat.CHROME, Reports.hostile())));
    assertThat(threads.findValuesAsText("name"))
        .containsExactlyInAnyOrder(
            "PerfPlay: timed stretches", PLAIN + 1, PLAIN + 2, PLAIN + 1, PLAIN + 2);
    assertThat(threads.findValuesAsText("spans"))
        .containsExactlyInAnyOrder("1", "6", "6", "3", "3");
    assertThat(threads.findValuesAsText("first"))
        .anyMatch(name -> name.startsWith("needless wait: Cache.get"));
  }

  @Test
  void sarifMeetsItsSchemaAndPointsAtTheLineToEdit() throws Exception {
    for (Report report : List.of(Reports.hostile(), Reports.empty())) {
      assertThat(Tools.node("validate-sarif.js", export(ExportFormat.SARIF, report)))
          .isEqualTo("valid\n");
    }
    assertThat(results(Reports.hostile()).at("/0/message/text").asText())
        .contains("\\[x\\](http://h){{0}}")
        .doesNotContain("\u001b");
    JsonNode results = results(Reports.typical());
    assertThat(results.findValuesAsText("level")).containsExactly("warning", "note");
    assertThat(results.at("/1/locations/0/physicalLocation").toString())
        .isEqualTo(
            "{\"artifactLocation\":{\"uri\":\"shop/Shop.java\"},\"region\":{\"startLine\":40,\"endLine\":40}}");
  }

  private JsonNode results(Report report) throws IOException {
    return Json.MAPPER.readTree(export(ExportFormat.SARIF, report).toFile()).at("/runs/0/results");
  }

  private Path export(ExportFormat format, Report report) throws IOException {
    Path file = folder.resolve("export." + Json.label(format));
    try (OutputStream out = Files.newOutputStream(file)) {
      format.write(
          Traces.parse("perfplay-trace 1\n0 a start\n"),
          report,
          new MadeUpTimeline(2, 3, Reports.HOSTILE),
          Sources.none(),
          out);
    }
    return file;
  }
}
