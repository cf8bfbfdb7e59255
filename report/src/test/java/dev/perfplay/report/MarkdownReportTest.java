package dev.perfplay.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.Report;
import dev.perfplay.analysis.compare.Comparison;
import dev.perfplay.analysis.compare.Snapshot;
import java.io.IOException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;

class MarkdownReportTest {
  @Test
  void summarisesForAPullRequest() throws IOException {
    Golden.check("typical.md", MarkdownReport.render(Reports.typical()));
  }

  @Test
  void hostileNamesAddNoMarkup() {
    String hostile = html(Reports.hostile());
    assertThat(tags(hostile)).contains("<table>").isEqualTo(tags(html(Reports.troubled())));
    assertThat(hostile)
        .contains("&lt;/script&gt;", "[x](http:")
        .doesNotContain("\u001b", "http://h", "@a");
  }

  private static String html(Report report) {
    Comparison comparison = Comparison.of(Snapshot.of(report), Snapshot.of(Reports.empty()));
    String markdown = MarkdownReport.render(report) + "\n" + ComparisonReport.markdown(comparison);
    List<Extension> tables = List.of(TablesExtension.create());
    return HtmlRenderer.builder()
        .extensions(tables)
        .build()
        .render(Parser.builder().extensions(tables).build().parse(markdown));
  }

  private static List<String> tags(String html) {
    return Pattern.compile("<(?!/?code>)[^>]*>")
        .matcher(html)
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
