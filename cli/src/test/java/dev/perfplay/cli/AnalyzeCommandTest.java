package dev.perfplay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that need only a trace. */
class AnalyzeCommandTest {
  private static final Path READ_READ = Path.of("src/test/resources/traces/read-read.txt");
  private static final Path CONFLICT = Path.of("src/test/resources/traces/true-conflict.txt");

  @TempDir Path folder;

  @Test
  void jsonOnStandardOutputStandsAlone() throws IOException {
    Outcome outcome = Outcome.of("analyze", READ_READ, "--json", "-").expect(0);
    assertThat(outcome.json().at("/replay/ulcpFreeNanos").asInt()).isEqualTo(700);
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void filesComeBesideTheTerminalReport() throws IOException {
    Path json = folder.resolve("r.json");
    Path html = folder.resolve("r.html");
    Path markdown = folder.resolve("r.md");
    Outcome outcome =
        Outcome.of("analyze", READ_READ, "--json", json, "--html", html, "--markdown", markdown);
    assertThat(outcome.expect(0).out()).contains("Cache.java:10");
    assertThat(json).content().contains("demo.Cache#get");
    assertThat(html).content().containsIgnoringCase("<!doctype html>");
    assertThat(markdown).content().contains("Cache.java:10");
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void markdownWithoutAFileLeavesTheTraceAlone() {
    String before = Outcome.of("analyze", "--markdown", READ_READ).expect(0).out();
    assertThat(before)
        .contains("|")
        .isEqualTo(Outcome.of("analyze", READ_READ, "--markdown").out());
  }

  @Test
  void theGateFailsOnlyAboveItsLimit() {
    assertThat(Outcome.of("analyze", READ_READ, "--fail-above", "1.10").expect(1).err())
        .contains("above the limit of 1.1");
    Outcome.of("analyze", READ_READ, "--fail-above", "2").expect(0);
    Outcome.of("analyze", CONFLICT, "--fail-above", "1.6").expect(0);
  }

  @Test
  void aSpanIsGivenByTimeOrByMark() throws IOException {
    String marked = Files.readString(READ_READ).replaceFirst("100 a", "50 a mark warm\n100 a");
    Path trace = Files.writeString(folder.resolve("marked.txt"), marked);
    JsonNode report =
        Outcome.of("analyze", trace, "--from", "warm", "--to", "0.8us", "--json", "-").json();
    assertThat(report.at("/run/wallNanos").asInt()).isEqualTo(750);
    Outcome.of("analyze", trace, "--from", "cold").expectRefusal("cold");
  }

  @Test
  void compareTakesTracesAndSavedReportsAndGatesOnWhatIsNew() throws IOException {
    Path saved = folder.resolve("saved.json");
    Outcome.of("analyze", READ_READ, "--json", saved).expect(0);
    Outcome.of("compare", saved, READ_READ, "--fail-above", "1.1").expect(0);
    Path calm =
        Files.writeString(folder.resolve("calm.txt"), "perfplay-trace 1\n0 a start\n700 a end");
    Outcome worse = Outcome.of("compare", calm, saved, "--fail-above", "1.1", "--json", "-");
    assertThat(worse.expect(1).json().toString()).contains("demo.Cache#get");
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "chrome", "pprof", "collapsed", "sarif", "std"})
  void exportsEachFormat(String format) {
    Path file = folder.resolve(format);
    Outcome.of("export", READ_READ, "--format", format, "-o", file).expect(0);
    assertThat(file).isNotEmptyFile();
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Path trace = Files.copy(READ_READ, folder.resolve("trace.txt"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), trace);
    Outcome.of("export", trace, "--format", "text", "-o", link).expectRefusal("is an input");
    Outcome.of("analyze", "--json", trace, READ_READ).expectRefusal("is a trace");
    Outcome.of("record", "-o", trace, "--", "cat", trace).expectRefusal("is an input");
    assertThat(trace).hasSameTextualContentAs(READ_READ);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "analyze missing.pptrace | missing.pptrace: no such file",
        "analyze src | src: a folder",
        "analyze pom.xml | not a PerfPlay trace",
        "analyze | Missing required parameter: 'TRACE'",
        "analyz TRACE | did you mean analyze?",
        "analyze TRACE --cores 0 | '0' is not a whole number",
        "analyze TRACE --fail-above 10% | '10%' is not a speed-up",
        "analyze TRACE --json nowhere/r.json | there is no folder",
        "analyze TRACE --json src | it is a folder",
        "analyze TRACE --json - --html - | cannot both go to standard output",
        "analyze TRACE --sources nowhere | nowhere",
        "export TRACE --format svg -o - | svg",
        "compare TRACE missing.json | missing.json: no such file",
        "verify TRACE --finding 2 -- true | there is no finding 2",
        "run -- no-such-program | no such command on the PATH",
        "run -- app.jar | try `java -jar app.jar`",
        "run --delay soon -- true | 'soon' is not a time",
        "run --start-at main -- true | CLASS#METHOD",
        "record -- true | --output",
        "attach 99999999 | there is no process 99999999"
      })
  void badInputGetsOneMessage(String command, String message) {
    Object[] words = command.replace("TRACE", READ_READ.toString()).split(" ", -1);
    Outcome.of(words).expectRefusal(message);
  }
}
