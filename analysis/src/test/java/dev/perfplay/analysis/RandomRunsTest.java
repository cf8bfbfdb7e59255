package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded property tests. A failure names the seed. */
class RandomRunsTest {
  private static final int RUNS = Integer.getInteger("runs", 300);

  @Test
  void theFastAnalysisAgreesWithThePlainOne() throws IOException {
    Set<PairKind> kindsMet = EnumSet.noneOf(PairKind.class);
    for (long seed = 0; seed < RUNS; seed++) {
      Trace trace = RandomRuns.make(seed);
      PlainAnalysis plain = new PlainAnalysis(trace);
      Report report = Analysis.analyze(List.of(trace), AnalysisOptions.DEFAULT);

      for (PairKind kind : PairKind.values()) {
        assertThat(report.pairs().of(kind))
            .as("%s, seed %d", kind, seed)
            .isEqualTo(plain.pairs.getOrDefault(kind, 0L));
      }
      assertThat(report.replay()).as("seed %d", seed).isEqualTo(plain.replay);
      assertThat(PlainAnalysis.gainsBySites(report))
          .as("seed %d", seed)
          .isEqualTo(plain.groupGains);
      kindsMet.addAll(plain.pairs.keySet());
    }
    assertThat(kindsMet).containsExactly(PairKind.values());
  }

  @Test
  void aSectionsSourcesAreTheLatestConflictsOfTheOtherThreads() throws IOException {
    for (long seed = 0; seed < RUNS; seed++) {
      Trace trace = RandomRuns.make(seed);
      List<PlainAnalysis.PlainSection> plain = new PlainAnalysis(trace).sections;
      List<Section> sections = new ArrayList<>();
      CausalGraph.stream(trace, sections::add);

      assertThat(sections).hasSameSizeAs(plain);
      for (Section section : sections) {
        PlainAnalysis.PlainSection own = plain.get((int) section.id());
        Map<Integer, Long> latest = new HashMap<>();
        for (int id = 0; id < plain.size(); id++) {
          if (PlainAnalysis.mustFollow(plain.get(id), own)) {
            latest.put(plain.get(id).event.thread, (long) id);
          }
        }
        assertThat(section.sources())
            .as("seed %d", seed)
            .containsExactlyInAnyOrderElementsOf(latest.values());
        assertThat(List.of(section.acquireEvent(), section.releaseEvent()))
            .containsExactly((long) own.acquire, (long) own.release);
      }
    }
  }

  @Test
  void noFixMakesTheTimelineLongerOrLosesASection() throws IOException {
    for (long seed = 0; seed < RUNS / 5; seed++) {
      Trace trace = RandomRuns.make(seed);
      Report report = Analysis.analyze(List.of(trace), AnalysisOptions.DEFAULT);
      for (Finding finding : report.findings()) {
        Timeline timeline =
            Analysis.timeline(trace, AnalysisOptions.DEFAULT, report, finding.rank());

        assertThat(timeline.recordedNanos()).isEqualTo(report.run().wallNanos());
        assertThat(timeline.fixedNanos())
            .as("seed %d", seed)
            .isBetween(
                finding.remedy() == Remedy.NONE ? timeline.recordedNanos() : 0,
                timeline.recordedNanos());
        assertThat(holds(timeline.fixed()))
            .isEqualTo(holds(timeline.recorded()))
            .isEqualTo(report.run().sections());
      }
    }
  }

  private static long holds(List<Timeline.Lane> lanes) {
    return lanes.stream()
        .flatMap(lane -> IntStream.range(0, lane.size()).mapToObj(lane::state))
        .filter(Timeline.State.HOLDING::equals)
        .count();
  }
}
