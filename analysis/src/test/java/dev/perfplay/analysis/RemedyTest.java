package dev.perfplay.analysis;

import static dev.perfplay.analysis.Turns.chain;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemedyTest {
  @Test
  void aLockThatIsRarelyUsedMovesIntoItsBranch() throws IOException {
    Finding finding = Turns.alternate("check", i -> i == 20 ? "write errors 0 1" : "").finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.REMOVE);
    assertThat(finding.advice().fix()).contains("only inside the branch that uses errors");
  }

  @Test
  void readersShareAndTheirRareWriterIsNamed() throws IOException {
    Turns turns = Turns.alternate("get", i -> "read price 1");
    Finding finding = turns.section("a", "reprice", "write price 1 2").finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.SHARE);
    assertThat(finding.advice().evidence())
        .contains("price is written by Shop.reprice (Shop.java:7).");
    assertThat(finding.writers()).extracting(Finding.Writer::field).containsExactly("price");
    assertThat(finding.conflicts()).extracting(Finding.Conflict::name).containsExactly("price");
  }

  @Test
  void aCheckIsNotSplitOffIfItsThreadWouldOnlyWaitAtTheWriteAfterIt() throws IOException {
    Finding finding = checkThenWrite(true);

    assertThat(finding.kind()).isEqualTo(PairKind.DISJOINT_WRITE);
    assertThat(finding.remedy()).isEqualTo(Remedy.NONE);
    assertThat(finding.advice().evidence().get(0)).contains("would only wait again");
  }

  @Test
  void aCheckIsSplitOffForAThreadThatNeverWrites() throws IOException {
    assertThat(checkThenWrite(false).remedy()).isEqualTo(Remedy.SPLIT);
  }

  @Test
  void aSplitIsJudgedByTheBusiestLockThatItLeaves() throws IOException {
    Turns turns = new Turns("a", "b");
    for (int i = 0; i < 40; i++) {
      String thread = i % 2 == 0 ? "a" : "b";
      String body = "read %s %d; work %d; write %1$s %2$d %d";
      turns.section(thread, "brief", body.formatted("small", i, 1500, i + 1));
      turns.section(thread, "lengthy", body.formatted("large", i, 9000, i + 1));
    }

    assertThat(turns.finding().remedy()).isEqualTo(Remedy.NONE);
  }

  @Test
  void aThreadThatSeldomComesToWriteDoesNotKeepTheReadersFromSharing() throws IOException {
    Turns turns = new Turns("a", "b", "refresher");
    for (int i = 0; i < 200; i++) {
      turns.section(i % 2 == 0 ? "a" : "b", "get", "read price " + i / 50);
      if (i % 50 == 49) {
        turns.line("refresher", "idle waited=15000 reason=sleep");
        turns.section("refresher", "reprice", "write price %d %d".formatted(i / 50, i / 50 + 1));
      }
    }

    assertThat(turns.finding().remedy()).isEqualTo(Remedy.SHARE);
  }

  private static Finding checkThenWrite(boolean everyThreadWrites) throws IOException {
    Turns turns = new Turns("a", "b", "c", "d");
    for (int i = 0; i < 40; i++) {
      String writer = i % 2 == 0 ? "a" : "b";
      for (String checker : everyThreadWrites ? List.of(writer) : List.of("c", "d")) {
        turns.section(checker, "isOn", "read enabled 1");
      }
      turns.section(
          writer, "step", "read state %d; work 9000; write state %d %d".formatted(i, i, i + 1));
    }
    return turns.finding();
  }

  @Test
  void aReadWriteLockIsAdvisedOnlyForLongSections() throws IOException {
    assertThat(Turns.alternate("get", i -> "read price 1").finding().advice().fix())
        .doesNotContain("ReentrantReadWriteLock");
    assertThat(Turns.alternate("get", i -> "read price 1; work 50000").finding().advice().fix())
        .contains("ReentrantReadWriteLock");
  }

  @ParameterizedTest
  @CsvSource({"5000, one section in 20 writes", "50000, ReentrantReadWriteLock"})
  void aReadWriteLockIsNotAdvisedWhereWritersWouldKeepParkingItsReaders(int nanos, String advice)
      throws IOException {
    String read = "read price %d; work " + nanos + "; read price %1$d";
    Finding finding =
        Turns.alternate(
                "use",
                i ->
                    read.formatted(i / 20)
                        + (i % 20 == 19 ? "; write price %d %d".formatted(i / 20, i / 20 + 1) : ""))
            .finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.SHARE);
    assertThat(finding.advice().fix()).contains(advice);
  }

  @Test
  void sitesThatWriteOtherFieldsSplitByField() throws IOException {
    Turns turns = new Turns("a", "b");
    for (int i = 0; i < 20; i++) {
      turns.section("a", "setUser", "write user " + i + " " + (i + 1));
      turns.section("b", "setQuery", "write query " + i + " " + (i + 1));
    }

    assertThat(turns.finding().remedy()).isEqualTo(Remedy.SPLIT);
    assertThat(turns.finding().advice().fix()).contains("one for user", "one for query");
  }

  @Test
  void sitesThatKeepToTheirOwnObjectsSplitThoughTheFieldIsTheSame() throws IOException {
    Advice advice = twoTallies().finding().advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.SPLIT);
    assertThat(advice.fix()).contains("by object", "data of Shop.buy", "data of Shop.sell");
    assertThat(advice.unconfirmed()).singleElement().asString().contains("the same fields, total");
  }

  @Test
  void oneSectionThatUsesBothObjectsKeepsThemUnderOneLock() throws IOException {
    String both = "read bought 60 name=total; read sold 60 name=total";

    assertThat(twoTallies().section("a", "balance", both).finding().remedy())
        .isEqualTo(Remedy.NONE);
  }

  private static Turns twoTallies() {
    String[] threads = {"a", "b", "c"};
    Turns turns = new Turns(threads);
    String step = "read %1$s %2$d name=total; write %1$s %2$d %3$d name=total";
    for (int i = 0; i < 60; i++) {
      turns.section(threads[2 * i % 3], "buy", step.formatted("bought", i, i + 1));
      turns.section(threads[(2 * i + 1) % 3], "sell", step.formatted("sold", i, i + 1));
    }
    return turns;
  }

  @Test
  void aCounterBecomesAtomicEvenIfItIsReadAtTheEnd() throws IOException {
    Finding finding =
        Turns.alternate("hit", i -> "update hits add 1")
            .section("a", "total", "read hits 40")
            .finding();

    assertThat(finding.kind()).isEqualTo(PairKind.BENIGN);
    assertThat(finding.remedy()).isEqualTo(Remedy.ATOMIC);
    assertThat(finding.advice().fix()).contains("turn hits into");
  }

  @Test
  void aFewLongWaitsDoNotHideACounter() throws IOException {
    Finding finding =
        Turns.alternate("hit", i -> "update hits add 1")
            .section("a", "size", "read size 1; work 10000000")
            .section("b", "hit", "update hits add 1")
            .finding();

    assertThat(finding.alternatives()).extracting(Advice::remedy).contains(Remedy.ATOMIC);
  }

  @Test
  void aCounterIsNotLeftOutOfTheWritesSeen() throws IOException {
    Turns turns = Turns.alternate("get", i -> "read price 1; work 5000");
    Finding finding =
        turns
            .section("a", "hit", "update hits add 1")
            .section("b", "hit", "update hits add 1")
            .finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.SHARE);
    assertThat(finding.advice().evidence())
        .contains("No write was seen but to hits, in 42 sections.");
  }

  @Test
  void readersWithAHitCounterNeedTwoRemedies() throws IOException {
    Turns turns = Turns.alternate("get", i -> "read price 1; update hits add 1");
    Advice advice = turns.section("a", "reprice", "write price 1 2").finding().advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.SHARE);
    assertThat(advice.together()).containsExactly(Remedy.ATOMIC);
  }

  @Test
  void aSlowCallLeavesAPoolsLockBeforeItsListAndCounterAreTakenApart() throws IOException {
    String rest =
        "update demo.Pool.active add 1; call L demo.Factory#activate; return L steps=9000";
    Finding finding =
        Turns.alternate("borrow", i -> chain("java.util.LinkedList.first", i) + rest).finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.NARROW);
    assertThat(finding.alternatives()).extracting(Advice::remedy).containsExactly(Remedy.REPLACE);
  }

  @Test
  void aLockInsideAConcurrentClassIsNeverDropped() throws IOException {
    String take = "java.util.concurrent.LinkedBlockingQueue#take@LinkedBlockingQueue.java:1";
    Turns turns = new Turns("a", "b").section("a", "L", take, "read count 0");
    Advice advice = turns.section("b", "L", take, "read count 0").finding().advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.NONE);
    assertThat(advice.fix()).startsWith("The lock is inside the JDK's LinkedBlockingQueue");
  }

  @Test
  void scratchIsPrivatized() throws IOException {
    Finding finding = Turns.alternate("encode", RemedyTest::scratch).finding();

    assertThat(finding.kind()).isEqualTo(PairKind.TRUE_CONFLICT);
    assertThat(finding.remedy()).isEqualTo(Remedy.PRIVATIZE);
    assertThat(finding.conflicts()).singleElement().matches(Finding.Conflict::scratch);
    assertThat(finding.advice().unconfirmed()).isEmpty();
  }

  @Test
  void whatIsUsedOutsideOrReadFirstEvenOnceIsNotScratch() throws IOException {
    Turns outside = Turns.alternate("encode", RemedyTest::scratch).line("a", "read buffer 40");
    Turns readFirst = Turns.alternate("encode", i -> i == 7 ? "read buffer 7" : scratch(i));

    assertThat(outside.finding().remedy()).isEqualTo(Remedy.NONE);
    assertThat(readFirst.finding().remedy()).isEqualTo(Remedy.NONE);
  }

  @Test
  void theOrderOfAnLruMapIsReplacedUnlessTheProgramsOwnStateCarriesToo() throws IOException {
    String tail = "java.util.LinkedHashMap.tail";
    Advice advice = Turns.alternate("intern", i -> chain(tail, i)).finding().advice();
    Turns mixed = Turns.alternate("intern", i -> chain(tail, i) + chain("demo.Shop.sum", i));

    assertThat(advice.remedy()).isEqualTo(Remedy.REPLACE);
    assertThat(advice.upperBound()).isTrue();
    assertThat(advice.fix()).contains("LinkedHashMap", "ConcurrentHashMap");
    assertThat(mixed.finding().remedy()).isEqualTo(Remedy.NONE);
  }

  @Test
  void aLongCallAfterTheSharedAccessesLeavesTheLock() throws IOException {
    Finding finding =
        Turns.alternate(
                "borrow",
                i -> chain("idle", i) + "call L demo.Factory#activate; return L steps=9000")
            .finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.NARROW);
    assertThat(finding.advice().fix())
        .contains("Move the call to Factory.activate out of the lock", "idle");
    assertThat(finding.speedup().value()).isGreaterThan(1.2);
  }

  @ParameterizedTest
  @CsvSource({"get, false", "computeIfAbsent, true"})
  void partOfAJdkCallCanLeaveTheLockOnlyIfItCallsBack(String method, boolean moves)
      throws IOException {
    String call = "call L java.util.Map#" + method + " steps=1;";
    String tail = "java.util.LinkedHashMap.tail";
    Finding finding =
        Turns.alternate("get", i -> call + chain(tail, i) + "return L steps=9000").finding();

    assertThat(finding.alternatives().stream().anyMatch(other -> other.remedy() == Remedy.NARROW))
        .isEqualTo(moves);
  }

  @ParameterizedTest
  @CsvSource({
    "HashMap, ConcurrentHashMap",
    "TreeMap, ConcurrentSkipListMap",
    "WeakHashMap, weak keys"
  })
  void theMapForReadersKeepsWhatTheOldOnePromised(String map, String advised) throws IOException {
    Finding finding = Turns.alternate("get", i -> "read java.util." + map + ".size 1").finding();

    assertThat(finding.advice().fix()).contains(advised);
  }

  @ParameterizedTest
  @CsvSource({
    "java.text.DigitList.count, DecimalFormat",
    "java.lang.AbstractStringBuilder.count, StringBuilder"
  })
  void scratchInsideTheJdkIsNamedByItsObject(String field, String object) throws IOException {
    String other = "read java.text.DecimalFormat.multiplier 1;";
    Turns turns = Turns.alternate("format", i -> other + scratch(i).replace("buffer", field));

    assertThat(turns.finding().advice().fix())
        .startsWith("Give each thread its own " + object + " (");
  }

  @Test
  void aLongCallBetweenAReadAndItsWriteStays() throws IOException {
    String call = "call L demo.Hash#mix; return L steps=9000;";
    Finding finding =
        Turns.alternate(
                "extend",
                i ->
                    "read head %d steps=2; %s write head %d %d steps=2"
                        .formatted(i, call, i, i + 1))
            .finding();

    assertThat(finding.remedy()).isEqualTo(Remedy.NONE);
    assertThat(finding.advice().fix()).contains("head carries values");
    assertThat(finding.speedup()).isEqualTo(Estimate.NO_GAIN);
  }

  @Test
  void aSleepLeavesTheLockButNotFromInsideAnUpdateNorIoOnASharedFile() throws IOException {
    String sleep = "work 90000; idle waited=90000 reason=sleep;";
    String io = "opaque log steps=9; work 90000; idle waited=90000 reason=io";
    IntFunction<String> inside =
        i -> "read n %d steps=2; %s write n %d %d steps=2".formatted(i, sleep, i, i + 1);

    assertThat(Turns.alternate("pay", i -> chain("n", i) + sleep).finding().remedy())
        .isEqualTo(Remedy.NARROW);
    assertThat(Turns.alternate("pay", inside).finding().remedy()).isEqualTo(Remedy.NONE);
    assertThat(Turns.alternate("log", i -> io).finding().remedy()).isEqualTo(Remedy.NONE);
  }

  @Test
  void theTimeOfAnOpaqueCallStaysButTheCallAfterItLeaves() throws IOException {
    String write = "call L demo.Out#write steps=1; opaque log steps=1; return L steps=9000;";
    String format = "call L demo.Text#format steps=1; return L steps=90000";

    assertThat(Turns.alternate("log", i -> write).finding().remedy()).isEqualTo(Remedy.NONE);
    assertThat(Turns.alternate("log", i -> write + format).finding().advice().fix())
        .startsWith("Move the call to Text.format out");
  }

  @Test
  void anOpaqueCallStaysWhateverElseItTouches() throws IOException {
    IntFunction<String> read =
        i -> "opaque file steps=1; opaque buffer%d; read done 1 steps=9000".formatted(i % 2);

    assertThat(Turns.alternate("load", read).finding().remedy()).isEqualTo(Remedy.NONE);
  }

  @Test
  void theSnapshotIsOfTheProgramsOwnFields() throws IOException {
    String reads =
        "read int[] 1; read java.util.ArrayList.size 1; read heap(a.c:3)+8 1; read demo.Shop.rows 1";

    assertThat(Turns.alternate("get", i -> reads).finding().advice().fix())
        .contains("publish Shop.rows as");
  }

  @Test
  void aConflictInOneRunChangesTheAdviceForAll() throws IOException {
    Trace calm = Turns.alternate("get", i -> "read price 1; work 100000").trace();
    Trace busy = Turns.alternate("get", i -> chain("price", i)).trace();

    Report twice = Analysis.analyze(List.of(calm, calm), AnalysisOptions.DEFAULT);
    Report both = Analysis.analyze(List.of(calm, busy), AnalysisOptions.DEFAULT);

    assertThat(twice.findings())
        .singleElement()
        .extracting(Finding::remedy)
        .isEqualTo(Remedy.SHARE);
    assertThat(twice.findings().get(0).runs())
        .hasSize(2)
        .allMatch(run -> run.speedup().value() > 1.5);
    assertThat(both.findings()).singleElement().extracting(Finding::remedy).isEqualTo(Remedy.NONE);
    assertThat(both.runs()).extracting(run -> run.pairs().readRead()).containsExactly(39L, 0L);
  }

  @Test
  void aRemedyThatWouldExposeARaceSaysSo() throws IOException {
    Trace trace = Traces.parse(WorkedExamplesTest.resource("hidden-race.txt"));
    Report report = Analysis.analyze(List.of(trace), AnalysisOptions.DEFAULT);

    assertThat(report.findings().get(0).advice().races()).containsExactly("payload");
  }

  @Test
  void aJdkBufferThatEverySectionResetsAfterwardsIsScratch() throws IOException {
    String use = "read %1$s 0; write %1$s 0 7; read %1$s 7; write %1$s 7 %2$d";
    String count = "java.io.ByteArrayOutputStream.count";
    String called = "call L java.io.ByteArrayOutputStream#write steps=1;" + use;
    Advice reset = Turns.alternate("pack", i -> called.formatted(count, 0)).finding().advice();

    assertThat(reset.remedy()).isEqualTo(Remedy.PRIVATIZE);
    assertThat(reset.fix()).contains("its own ByteArrayOutputStream (");
    assertThat(remedyOf(i -> use.formatted(count, i == 9 ? 3 : 0))).isEqualTo(Remedy.NONE);
    assertThat(remedyOf(i -> use.formatted("demo.Shop.inUse", 0))).isEqualTo(Remedy.NONE);
  }

  @Test
  void aSectionThatHasAnotherThreadDoItsWorkIsUnknown() throws IOException {
    Finding delegating = recorded("signal task", "await result").finding();

    assertThat(delegating.kind()).isEqualTo(PairKind.UNKNOWN);
    assertThat(delegating.advice().fix()).contains("work that it gave to another thread");
    assertThat(recorded("await item", "signal done").finding().kind())
        .isEqualTo(PairKind.NULL_LOCK);
  }

  /** Sections with the flag that a recorder gives those that it watches. */
  private static Turns recorded(String first, String second) {
    Turns turns = new Turns("a", "b");
    for (int i = 0; i < 40; i++) {
      turns.section(
          i % 2 == 0 ? "a" : "b", "L", "demo.Shop#ask@Shop.java:3 flags=1", first + ";" + second);
    }
    return turns;
  }

  private static Remedy remedyOf(IntFunction<String> body) throws IOException {
    return Turns.alternate("use", body).finding().advice().remedy();
  }

  private static String scratch(int turn) {
    return "write buffer %d %d; read buffer %d".formatted(turn, turn + 1, turn + 1);
  }
}
