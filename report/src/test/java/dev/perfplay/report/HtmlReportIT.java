package dev.perfplay.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.Analysis;
import dev.perfplay.analysis.AnalysisOptions;
import dev.perfplay.analysis.Report;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes pages, which {@code page.test.js} opens in Chromium. They stay in target/pages. */
class HtmlReportIT {
  private static final Path PAGES = Path.of("target/pages");

  @Test
  void worksInABrowser(@TempDir Path sources) throws Exception {
    Files.createDirectories(PAGES);
    write("hostile", Reports.hostile(), new MadeUpTimeline(2, 10, Reports.HOSTILE), Sources.none());
    Files.writeString(
        sources.resolve("Cache.java"),
        "package shop;\n\nclass Cache {\n  // </script>\n  synchronized void get() {}\n}\n");
    write(
        "typical",
        Reports.typical(),
        new MadeUpTimeline(4, 10, "worker-"),
        Sources.of(List.of(sources)));
    // The corpus case gson-type-cache, with 2 threads and few iterations.
    Trace trace = Traces.open(Path.of("src/test/resources/gson-type-cache.pptrace"));
    Report corpus = Analysis.analyze(List.of(trace), AnalysisOptions.DEFAULT);
    write(
        "corpus",
        corpus,
        rank -> Analysis.timeline(trace, AnalysisOptions.DEFAULT, corpus, rank),
        Sources.none());
    write("empty", Reports.empty(), new MadeUpTimeline(1, 1, "main"), Sources.none());
    write("million", Reports.typical(), new MadeUpTimeline(1000, 1000, "worker-"), Sources.none());
    write("dense", Reports.typical(), new MadeUpTimeline(12, 84_000, "worker-"), Sources.none());
    assertThat(Tools.node("page.test.js", PAGES)).containsPattern("pass [1-9]").contains("fail 0");
  }

  private static void write(String name, Report report, Timelines timelines, Sources sources)
      throws IOException {
    try (OutputStream out = Files.newOutputStream(PAGES.resolve(name + ".html"))) {
      HtmlReport.write(report, timelines, sources, out);
    }
  }
}
