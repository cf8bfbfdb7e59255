package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Advice that takes apart what the lock made one step has to say so. */
class CautionsTest {
  private static final String TRANSFER = "update from add 1; update to add 1";

  @Test
  void countersThatChangeTogetherAndAreReadTogether() throws IOException {
    Advice audited = adviceAfter(Turns.alternate("move", i -> TRANSFER), "read from 1; read to 1");
    Advice glanced = adviceAfter(Turns.alternate("move", i -> TRANSFER), "read from 1");

    assertThat(audited.remedy()).isEqualTo(Remedy.ATOMIC);
    assertThat(audited.unconfirmed())
        .singleElement()
        .asString()
        .contains("Shop.audit (Shop.java:5) can see half of a change to from and to");
    assertThat(glanced.unconfirmed()).isEmpty();
  }

  @Test
  void countersThatNeverChangeTogetherNeedNotAgree() throws IOException {
    Turns turns = Turns.alternate("get", i -> "update %s add 1".formatted(i < 20 ? "hit" : "miss"));

    assertThat(adviceAfter(turns, "read hit 1; read miss 1").unconfirmed()).isEmpty();
  }

  @Test
  void twoElementsOfOneArrayAreTwoCounters() throws IOException {
    String move = "update a0 add 1 name=balance[]; update a1 add 1 name=balance[]";
    String audit = "read a0 1 name=balance[]; read a1 1 name=balance[]";

    assertThat(adviceAfter(Turns.alternate("move", i -> move), audit).unconfirmed())
        .singleElement()
        .asString()
        .contains("half of a change to balance[]");
  }

  @Test
  void aCounterThatIsReadAndReset() throws IOException {
    Turns turns = Turns.alternate("hit", i -> "update hits add 1");

    assertThat(adviceAfter(turns, "read hits 40; write hits 40 0").unconfirmed())
        .singleElement()
        .asString()
        .contains("both reads and changes hits", "getAndSet");
  }

  @Test
  void whatConflictsBesideACounterKeepsALock() throws IOException {
    Turns turns = Turns.alternate("hit", i -> "update hits add 1" + (i < 3 ? "; opaque log" : ""));

    assertThat(turns.finding().advice().fix()).contains("hits into", "Keep a lock for log");
  }

  @Test
  void whatIsWrittenBesideAMapKeepsALock() throws IOException {
    String get = "read java.util.HashMap.size 1";
    Turns turns = Turns.alternate("get", i -> get + (i < 3 ? "; opaque log" : ""));

    assertThat(turns.finding().advice().fix())
        .contains("ConcurrentHashMap", "also write log, so keep a lock");
  }

  @Test
  void aGetAndItsPut() throws IOException {
    Advice twoCalls = Turns.alternate("count", i -> mapCalls(i, call("put"))).finding().advice();
    Advice oneCall = Turns.alternate("count", i -> mapCalls(i, "")).finding().advice();

    assertThat(twoCalls.remedy()).isEqualTo(Remedy.REPLACE);
    assertThat(twoCalls.unconfirmed())
        .singleElement()
        .asString()
        .contains("one step of the calls to Map.get and Map.put");
    assertThat(oneCall.remedy()).isEqualTo(Remedy.REPLACE);
    assertThat(oneCall.unconfirmed()).isEmpty();
  }

  @Test
  void twoMapsThatChangeTogether() throws IOException {
    String put =
        "read %1$s %2$d name=%3$s steps=3; write %1$s %2$d %4$d name=%3$s steps=3; return L steps=1;";
    String size = "java.util.HashMap.size";
    Turns turns =
        Turns.alternate(
            "link",
            i ->
                call("put")
                    + put.formatted("forth", i, size, i + 1)
                    + call("remove")
                    + put.formatted("back", i, size, i + 1));

    assertThat(turns.finding().advice().unconfirmed())
        .singleElement()
        .asString()
        .contains("Map.put and Map.remove");
  }

  @Test
  void aLockAroundASleepMayBeAThrottle() throws IOException {
    Advice advice =
        Turns.alternate("send", i -> "work 90000; idle waited=90000 reason=sleep")
            .finding()
            .advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.REMOVE);
    assertThat(advice.unconfirmed())
        .singleElement()
        .asString()
        .contains("only one do so at a time");
  }

  @Test
  void whatNoSectionReadsMayBeAResult() throws IOException {
    String body =
        "read id %1$d steps=1; write id %1$d %2$d steps=1; write latest %1$d %2$d steps=9000";
    Advice advice = Turns.alternate("save", i -> body.formatted(i, i + 1)).finding().advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.NARROW);
    assertThat(advice.unconfirmed()).singleElement().asString().contains("seen to read latest");
  }

  @Test
  void aSectionThatUsesTwoKeys() throws IOException {
    Advice advice =
        Turns.alternate("move", i -> account(i % 7) + account(7 + i % 7)).finding().advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.SPLIT);
    assertThat(advice.unconfirmed()).singleElement().asString().contains("in a fixed order");
    assertThat(Turns.alternate("pay", i -> account(i % 7)).finding().advice().unconfirmed())
        .isEmpty();
  }

  @Test
  void aSectionThatOnlySignalsKeepsTheLockForThat() throws IOException {
    Advice advice =
        Turns.alternate("wake", i -> "work 900; signal ready reason=condition").finding().advice();

    assertThat(advice.fix()).contains("only to signal").doesNotContain("Drop");
    assertThat(advice.unconfirmed()).singleElement().asString().contains("signal a condition");
    assertThat(Turns.alternate("post", i -> "signal permit").finding().advice().unconfirmed())
        .isEmpty();
  }

  @Test
  void aLockThatThreadsTryAndGiveUp() throws IOException {
    String site = "demo.Shop#sweep@Shop.java:5";
    Turns turns = Turns.alternate("sweep", i -> "work 900");
    turns.line("a", "acquire L " + site).work(100);
    turns.line("b", "acquire-failed L " + site + " waited=50").work(100).line("a", "release L");

    assertThat(turns.finding().advice().unconfirmed())
        .singleElement()
        .asString()
        .contains("give up while it is held");
  }

  @Test
  void aLockThatKeepsTwoOthersFromDeadlock() throws IOException {
    Turns inverted = Turns.alternate("move", i -> i % 2 == 0 ? nest("A", "B") : nest("B", "A"));

    assertThat(inverted.finding().advice().unconfirmed())
        .singleElement()
        .asString()
        .contains("in both orders");
    assertThat(Turns.alternate("move", i -> nest("A", "B")).finding().advice().unconfirmed())
        .isEmpty();
  }

  @Test
  void keysThatWereNeverSeenToMeet() throws IOException {
    String scratch = "write buffer 0 %d; read buffer %<d;";
    Advice keyed =
        Turns.alternate("pay", i -> scratch.formatted(i + 1) + account(i)).finding().advice();
    Advice own =
        Turns.alternate("pay", i -> scratch.formatted(i + 1) + account(i % 2)).finding().advice();

    assertThat(keyed.remedy()).isEqualTo(Remedy.PRIVATIZE);
    assertThat(keyed.unconfirmed()).singleElement().asString().contains("balance, each time in");
    assertThat(own.unconfirmed()).isEmpty();
  }

  private static String nest(String first, String second) {
    return "acquire %1$s demo.Shop#first@Shop.java:1; acquire %2$s demo.Shop#second@Shop.java:2; release %2$s; release %1$s"
        .formatted(first, second);
  }

  private static Advice adviceAfter(Turns turns, String audit) throws IOException {
    return turns.section("a", "audit", audit).finding().advice();
  }

  private static String account(int number) {
    return "read a%d 1 name=balance; write a%d 1 2 name=balance;".formatted(number, number);
  }

  private static String call(String method) {
    return "call L java.util.Map#" + method + " steps=1;";
  }

  private static String mapCalls(int turn, String between) {
    String size = "java.util.HashMap.size";
    return call("get")
        + "read %s %d steps=3; %s".formatted(size, turn, between)
        + "write %s %d %d steps=3; return L steps=1".formatted(size, turn, turn + 1);
  }
}
