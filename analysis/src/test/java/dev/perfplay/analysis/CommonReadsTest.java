package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** A split must not leave what all sections read open to a site that may change it. */
class CommonReadsTest {
  private static final String UNSEEN_SITE = "may be changed in Shop.configure (Shop.java:9).";

  @Test
  void longSectionsOfEachThreadGetAReadSideAndPayForIt() throws IOException {
    IntFunction<String> body = ownTrail("read format 1; work 2000;");
    Advice guarded = configured(body).finding().advice();
    Advice free = Turns.alternate("log", body).finding().advice();

    assertThat(guarded.remedy()).isEqualTo(Remedy.SPLIT);
    assertThat(guarded.fix()).contains(UNSEEN_SITE, "write side of a ReentrantReadWriteLock");
    assertThat(guarded.throughput().value()).isLessThan(0.97 * free.throughput().value());
    assertThat(free.fix()).endsWith("and only reads the rest.");
  }

  @Test
  void shortOnesGetASnapshot() throws IOException {
    assertThat(configured(ownTrail("read format 1;")).finding().advice().fix())
        .contains(UNSEEN_SITE, "immutable snapshot");
  }

  @Test
  void sectionsThatReadNothingElseNeedNeither() throws IOException {
    assertThat(configured(ownTrail("")).finding().advice().fix())
        .endsWith("and only reads the rest.");
  }

  @Test
  void stripesAreAllTakenThere() throws IOException {
    String body =
        "read format 1; read slot%d %d name=slots[]; write slot%1$d %2$d %3$d name=slots[]";

    assertThat(configured(i -> body.formatted(i % 7, i / 7, i / 7 + 1)).finding().advice().fix())
        .contains("for each stripe", UNSEEN_SITE, "Take all of the new locks");
  }

  private static IntFunction<String> ownTrail(String before) {
    return i -> before + "write trail%d %d %d name=trail".formatted(i % 2, i, i + 2);
  }

  private static Turns configured(IntFunction<String> body) {
    return Turns.alternate("log", body).section("a", "configure", "unknown");
  }
}
