package dev.perfplay.analysis.race;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The comparison with a brute-force check is in the replay module, beside its random runs. */
class RacesTest {
  /** The gate guards nothing, and is all that puts the write before the read. */
  private static final String GATE =
      """
      perfplay-trace 1
      0 a start
      0 b start
      10 a acquire OTHER C#log@C.java:30
      20 a release OTHER
      30 b acquire OTHER C#log@C.java:30
      40 b release OTHER
      50 a write payload 0 5 site=C#send@C.java:5
      #60
      100 a acquire L C#pass@C.java:10
      #110
      400 a release L
      400 b acquire L C#pass@C.java:10 waited=280
      #410
      700 b release L
      #710
      750 b read payload 5 site=C#receive@C.java:20
      """;

  @Test
  void namesBothAccessesAndTheLock() throws IOException {
    Trace trace = Traces.parse(GATE);
    RaceReport report = Races.find(trace);
    assertThat(report.unchecked()).isEmpty();
    assertThat(report.races())
        .singleElement()
        .satisfies(
            race -> {
              assertThat(race.first())
                  .isEqualTo(
                      new Race.Access(EventType.WRITE, "a", 50, Site.of("C#send", "C.java", 5)));
              assertThat(race.second().site().line()).isEqualTo(20);
            });
    assertThat(report.exposedBy(site -> trace.symbols().site(site).line() == 10))
        .containsExactly("payload");
    assertThat(report.exposedBy(site -> trace.symbols().site(site).line() == 30)).isEmpty();
  }

  @Test
  void aVolatileFlagKeepsTheOrder() throws IOException {
    String text =
        GATE.replace("#60", "60 a signal flag flags=32")
            .replace("#710", "710 b await flag flags=32");
    assertThat(Races.find(Traces.parse(text)).races()).isEmpty();
  }

  @Test
  void aTrueConflictKeepsTheOrderUntilARemedyTakesItAway() throws IOException {
    Trace trace =
        Traces.parse(
            GATE.replace("#110", "110 a write buffer 0 1")
                .replace("#410", "410 b write buffer 1 2"));
    assertThat(Races.find(trace).races()).isEmpty();
    assertThat(Races.find(trace, site -> true).races())
        .extracting(Race::location)
        .containsExactly("payload");
  }

  @Test
  void aLaterUnorderedWriteDoesNotHideTheRace() throws IOException {
    String text = GATE.replace("#710", "710 a write payload 5 5 site=C#send@C.java:5");
    assertThat(Races.find(Traces.parse(text)).races())
        .extracting(race -> race.first().nanos())
        .containsExactly(50L);
  }

  @Test
  void saysWhatItCouldNotCheck() throws IOException {
    String text = GATE.replaceAll(".*payload.*\n", "").replace("#110", "110 a unknown");
    assertThat(Races.find(Traces.parse(text)).unchecked())
        .hasSize(2)
        .anyMatch(gap -> gap.contains("--all-accesses"))
        .anyMatch(gap -> gap.contains("not recorded: 1"));
  }
}
