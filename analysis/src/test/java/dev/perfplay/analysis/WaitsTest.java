package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.tuple;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class WaitsTest {
  @Test
  void readersQueuedBehindAWriterWaitForThatWriter() throws IOException {
    Finding finding =
        new Turns("w", "a", "b", "c")
            .section("w", "put", "write x 0 1; work 100000")
            .section("a", "get", "read x 1")
            .section("b", "get", "read x 1")
            .section("c", "get", "read x 1")
            .finding();

    assertThat(finding.pairs().readRead()).isEqualTo(2);
    assertThat(finding.kind()).isEqualTo(PairKind.TRUE_CONFLICT);
    assertThat(finding.waiting().neededShare()).isGreaterThan(0.99);
    assertThat(finding.blame().get(0).holder().get(0).method()).isEqualTo("demo.Shop#put");
    assertThat(finding.waits().count()).isEqualTo(3);
    assertThat(finding.waits().p99Nanos()).isEqualTo(101_100);
  }

  @Test
  void aMissingReleaseEndsWhenAnotherThreadTakesTheLock() throws IOException {
    Report report =
        analyze(
            """
            0 a acquire L a#m@A.java:1
            0 a write x 0 1
            50 b acquire L a#m@A.java:1 waited=40
            50 b read x 1
            60 a release L
            70 b release L
            """);

    assertThat(report.pairs()).isEqualTo(new PairCounts(0, 0, 0, 0, 1, 0));
    assertThat(report.findings().get(0).holds().totalNanos()).isEqualTo(70);
  }

  @Test
  void aSectionThatTheTraceCutsOffIsUnknown() throws IOException {
    Report report =
        analyze(
            """
            0 a acquire L a#m@A.java:1
            50 a release L
            50 b acquire L a#m@A.java:1 waited=40
            """);

    assertThat(report.pairs().unknown()).isEqualTo(1);
    assertThat(report.findings().get(0).advice().fix())
        .contains("the trace ends inside the section");
  }

  @Test
  void saysWhyThereIsNothingToReport() throws IOException {
    String site = "a#m@A.java:1";

    assertThat(new Turns("a").section("a", "get", "").report().nothingToReport())
        .isEqualTo(NothingToReport.ONE_THREAD);
    assertThat(new Turns("a", "b").report().nothingToReport()).isEqualTo(NothingToReport.NO_LOCKS);
    assertThat(
            new Turns("a", "b")
                .section("a", "L", site, "")
                .section("b", "M", site, "")
                .report()
                .nothingToReport())
        .isEqualTo(NothingToReport.NO_SHARED_LOCK);
    assertThat(
            analyze(
                    "0 a acquire L %s\n5 a release L\n90 b acquire L %s waited=30\n99 b release L\n"
                        .formatted(site, site))
                .nothingToReport())
        .isEqualTo(NothingToReport.NO_WAITING);
  }

  @Test
  void libraryLocksAreToldApartByTheirCallers() throws IOException {
    String get = "java.util.Hashtable#get@Hashtable.java:1 platform=true";
    Turns turns = new Turns("a", "b");
    for (String table : List.of("users", "prices")) {
      turns.section("a", table, get + " via=demo.Shop#" + table + "@Shop.java:1", "read x 1");
      turns.section("b", table, get, "read x 1");
    }

    assertThat(turns.report().findings())
        .extracting(
            finding -> finding.sites().size(),
            finding -> finding.sites().get(0).site().via().method())
        .containsExactlyInAnyOrder(tuple(1, "demo.Shop#users"), tuple(1, "demo.Shop#prices"));
  }

  @Test
  void overlappingRegionsFuse() throws IOException {
    Report report =
        new Turns("a", "b")
            .section("a", "L", "a#m@A.java:10 end-line=20", "")
            .section("b", "L", "a#m@A.java:10 end-line=20", "")
            .section("a", "L", "a#m@A.java:15 end-line=16", "")
            .section("b", "L", "a#m@A.java:30", "")
            .report();

    assertThat(report.groups()).extracting(Group::pairs).containsExactlyInAnyOrder(2L, 1L);
  }

  @Test
  void pollingIsReportedButFrequentReadingIsNot() throws IOException {
    Turns polls = new Turns("a", "b", "w");
    Turns reads = new Turns("a", "b", "w");
    for (Turns turns : List.of(polls, reads)) {
      for (int i = 0; i < 60; i++) {
        if (turns == reads) {
          turns.elsewhere(1000);
        }
        turns.section("a", "ready", "read done 0").section("b", "ready", "read done 0");
      }
      turns.section("w", "finish", "write done 0 1");
      for (int i = 0; i < (turns == polls ? 1 : 60); i++) {
        if (turns == reads) {
          turns.elsewhere(1000);
        }
        turns.section("a", "ready", "read done 1").section("b", "ready", "read done 1");
      }
    }

    Finding.Polling polling = polls.finding().polling().get(0);
    assertThat(polling.fields()).containsExactly("done");
    assertThat(polling.wastedCpuNanos()).isBetween(118 * 400L, 122 * 500L);
    assertThat(polls.finding().advice().fix()).startsWith("Stop polling done");
    assertThat(reads.finding().polling()).isEmpty();
  }

  @Test
  void aTimedWaitThatComesBackLateIsReported() throws IOException {
    Turns turns = new Turns("a", "b").section("a", "slow", "work 5000");
    turns.section("b", "L", "a#m@A.java:1 timeout=1000 flags=" + Event.AFTER_WAIT, "");

    assertThat(turns.finding().stretchedTimeouts())
        .extracting(Finding.StretchedTimeout::timeoutNanos, Finding.StretchedTimeout::worstNanos)
        .containsExactly(tuple(1000L, 6300L));
  }

  @Test
  void aPoolIsTheLimitButAnIdleWorkerIsNot() throws IOException {
    Turns turns = new Turns("a", "b", "idler");
    for (int i = 0; i < 10; i++) {
      turns.work(1000).line(i % 2 == 0 ? "a" : "b", "signal pool");
      turns.line(
          i % 2 == 0 ? "b" : "a", "await pool waited=900 reason=condition site=a#borrow@A.java:1");
      turns.line("idler", "await tasks waited=1000 reason=no-work site=a#take@A.java:2");
    }
    Report report = turns.report();

    assertThat(report.otherWaits())
        .extracting(wait -> wait.site().method(), OtherWait::limiting, OtherWait::waitNanos)
        .containsExactly(tuple("a#borrow", true, 8100L));
    assertThat(report.time().parts())
        .extracting(TimeBreakdown.Part::nanos)
        .containsExactly(11_000L, 0L, 8100L, 0L, 0L, 10_900L, 0L);
  }

  @Test
  void aSpanIsChosenByMarks() throws IOException {
    Turns turns = Turns.alternate("warm", i -> "opaque log").line("-", "mark go").work(10);
    Trace trace = turns.section("a", "get", "read x 1").section("b", "get", "read x 1").trace();
    Function<String, AnalysisOptions> from =
        name -> AnalysisOptions.DEFAULT.withSpan(new AnalysisOptions.AtMark(name), null);

    assertThat(Analysis.analyze(List.of(trace), from.apply("go")).pairs())
        .isEqualTo(new PairCounts(0, 1, 0, 0, 0, 0));
    assertThatIOException()
        .isThrownBy(() -> Analysis.analyze(List.of(trace), from.apply("stop")))
        .withMessage("the trace has no mark 'stop'; it has go");
  }

  private static Report analyze(String lines) throws IOException {
    return Analysis.analyze(
        List.of(Traces.parse("perfplay-trace 1\n" + lines)), AnalysisOptions.DEFAULT);
  }
}
