package dev.perfplay.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Writes pages, which {@code page.test.js} opens in Chromium. They stay in target/pages. */
class HtmlReportIT {
  private static final Path PAGES = Path.of("target/pages");

  @Test
  void worksInABrowser() throws Exception {
    Files.createDirectories(PAGES);
    write("hostile", Reports.hostile(), new MadeUpTimeline(2, 10, Reports.HOSTILE), Sources.none());
    write("typical", Reports.typical(), new MadeUpTimeline(4, 300, "worker-"), Sources.none());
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
