package dev.perfplay.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.analysis.compare.Comparison;
import dev.perfplay.analysis.compare.Snapshot;
import dev.perfplay.report.internal.Units;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TerminalReportTest {
  private static final Terminal NARROW = new Terminal(80, false, true);

  @Test
  void theUsualCaseFitsOneScreen() throws IOException {
    String text = TerminalReport.render(Reports.typical(), NARROW);
    Golden.check("typical.txt", text);
    assertThat(text.lines().count()).isLessThanOrEqualTo(30);
  }

  @Test
  void aDeadlockAndAStarvedPoolComeBeforeAnyLock() throws IOException {
    Golden.check("troubled.txt", TerminalReport.renderAll(Reports.troubled(), Terminal.plain()));
  }

  @Test
  void aSmallWaitIsShownIfNoLockHasMoreOrEverythingIsAskedFor() {
    assertThat(TerminalReport.render(Reports.withOtherWait(2500), NARROW)).contains("Page.java:9");
    assertThat(TerminalReport.render(Reports.withOtherWait(300), NARROW))
        .doesNotContain("Page.java:9");
    assertThat(TerminalReport.renderAll(Reports.withOtherWait(300), NARROW))
        .contains("Page.java:9");
  }

  @Test
  void aRunThatWouldBeNoShorterIsHeadedByItsThroughput() {
    assertThat(TerminalReport.render(Reports.ofSetLength(), new Terminal(200, false, false)))
        .containsPattern("(?m)^1\\. .*share.*, 1\\.80x in throughput$");
  }

  @Test
  void anEmptyReportSaysWhy() throws IOException {
    Golden.check("empty.txt", TerminalReport.render(Reports.empty(), NARROW));
  }

  @Test
  void aComparisonSaysWhatWent() throws IOException {
    Comparison comparison =
        Comparison.of(Snapshot.of(Reports.typical()), Snapshot.of(Reports.empty()));
    Golden.check("comparison.txt", ComparisonReport.terminal(comparison, NARROW));
    Golden.check("comparison.md", ComparisonReport.markdown(comparison));
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 61, 80, 120})
  void wrapsToTheWidthAndLosesNoWord(int width) {
    String text = TerminalReport.renderAll(Reports.troubled(), new Terminal(width, false, false));
    assertThat(text.lines())
        .allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(width).doesNotEndWith(" "));
    assertThat(text)
        .isEqualToIgnoringWhitespace(
            TerminalReport.renderAll(Reports.troubled(), Terminal.plain()));
    assertThat(text).isASCII().contains("Cache.java:5");
  }

  @Test
  void colourAddsNothingButStyles() {
    String coloured = TerminalReport.render(Reports.troubled(), new Terminal(80, true, true));
    assertThat(coloured).contains("\u001b[");
    assertThat(coloured.replaceAll("\u001b\\[[0-9;]+m", ""))
        .isEqualTo(TerminalReport.render(Reports.troubled(), NARROW));
  }

  @Test
  void hostileNamesCannotSteerTheTerminal() {
    Comparison comparison =
        Comparison.of(Snapshot.of(Reports.hostile()), Snapshot.of(Reports.empty()));
    assertThat(
            TerminalReport.renderAll(Reports.hostile(), NARROW)
                + ComparisonReport.terminal(comparison, NARROW))
        .doesNotContain("\u001b", "\u009b", "\u202e", "\n#*")
        .contains("</script>", "\\x1b[2J\\x9b\\u202e\\x0a");
  }

  @Test
  void anEstimateClaimsThreeDigits() {
    assertThat(Units.count(18_934_465, "time", true)).isEqualTo("about 18.9 million times");
    assertThat(Units.count(179_718, "time", true)).isEqualTo("about 180,000 times");
    assertThat(Units.count(179_718, "time", false)).isEqualTo("179,718 times");
  }

  @Test
  void honoursTheEnvironment() {
    assertThat(Terminal.of(Map.of(), true, () -> 72))
        .extracting(Terminal::width, Terminal::colour)
        .containsExactly(72, true);
    assertThat(Terminal.of(Map.of(), false, () -> 72)).isEqualTo(Terminal.plain());
    assertThat(Terminal.of(Map.of("COLUMNS", "60"), false, () -> 72).width()).isEqualTo(60);
    assertThat(Terminal.of(Map.of("COLUMNS", "wide"), true, () -> 72).width()).isEqualTo(72);
    assertThat(Terminal.of(Map.of("NO_COLOR", "1"), true, () -> 72).colour()).isFalse();
    assertThat(Terminal.of(Map.of("TERM", "dumb"), true, () -> 72).colour()).isFalse();
    assertThat(Terminal.of(Map.of("FORCE_COLOR", "1"), false, () -> 72).colour()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0 ns",
    "999, 999 ns",
    "1000, 1.00 µs",
    "99960, 100 µs",
    "999600, 1.00 ms",
    "12500000, 12.5 ms",
    "3600000000000, 3600 s"
  })
  void timesHaveThreeDigits(long nanos, String text) {
    assertThat(Units.time(nanos)).isEqualTo(text);
  }
}
