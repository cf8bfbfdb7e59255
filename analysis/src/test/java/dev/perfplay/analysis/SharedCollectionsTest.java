package dev.perfplay.analysis;

import static dev.perfplay.analysis.Turns.chain;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Advice on a JDK collection that every section changes. */
class SharedCollectionsTest {
  private static final String HEAD = "java.util.ArrayDeque.head";

  private static Advice advice(Finding finding, Remedy remedy) {
    return Stream.concat(Stream.of(finding.advice()), finding.alternatives().stream())
        .filter(advice -> advice.remedy() == remedy)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aConcurrentQueueIsNotAdvisedWhereItWouldBeNoFaster() throws IOException {
    Advice advice = Turns.alternate("trade", i -> chain(HEAD, i)).finding().advice();

    assertThat(advice.fix()).contains("one for each thread").doesNotContain("Concurrent");
    assertThat(advice.unconfirmed()).singleElement().asString().contains("pass between threads");
  }

  @Test
  void itIsWhereTheSectionHasOtherWork() throws IOException {
    Finding finding = Turns.alternate("trade", i -> chain(HEAD, i) + "work 20000").finding();
    Advice advice = advice(finding, Remedy.REPLACE);

    assertThat(advice.fix()).contains("ConcurrentLinkedDeque");
    assertThat(advice.speedup().value()).isGreaterThan(1.7);
  }

  @Test
  void aProducerAndItsConsumerKeepOneQueueAndMostOfItsCost() throws IOException {
    Turns turns = new Turns("a", "b");
    for (int i = 0; i < 40; i += 2) {
      turns.section("a", "put", chain(HEAD, i)).section("b", "take", chain(HEAD, i + 1));
    }
    Advice advice = turns.finding().advice();

    assertThat(advice.fix()).contains("ConcurrentLinkedDeque");
    assertThat(advice.speedup().value()).isBetween(0.97, 1.1);
  }

  @Test
  void entriesThatThreadsShareStillMoveBetweenCoresAfterASplit() throws IOException {
    Finding shared =
        Turns.alternate("add", i -> "update demo.Tally.sum#" + i % 7 + " add 1").finding();
    Finding apart =
        Turns.alternate("add", i -> "update demo.Tally.sum#" + i % 8 + " add 1").finding();

    assertThat(advice(shared, Remedy.SPLIT).speedup().value())
        .isLessThan(0.9 * advice(apart, Remedy.SPLIT).speedup().value());
  }

  @Test
  void aTreesDescentCannotLeaveTheLockThoughTheCallIsTheProgramsOwn() throws IOException {
    StringBuilder descent = new StringBuilder("call L demo.Index#add;");
    for (int level = 0; level < 20; level++) {
      descent.append("read java.util.TreeMap$Entry.left#").append(level).append(" 1 steps=30;");
    }
    Finding finding =
        Turns.alternate(
                "add",
                i -> descent + chain("java.util.TreeMap$Entry.value", i) + "return L; work 2000")
            .finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.REPLACE);
    assertThat(finding.alternatives()).isEmpty();
  }
}
