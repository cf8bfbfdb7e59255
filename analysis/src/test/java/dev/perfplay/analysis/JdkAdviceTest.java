package dev.perfplay.analysis;

import static dev.perfplay.analysis.Turns.chain;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Traces;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Advice on the JDK's locks and objects must be something that their caller can do. */
class JdkAdviceTest {
  private static final String OWN_SITE = "demo.Shop#use@Shop.java:3";
  private static final String READ_WRITE = "java.util.concurrent.locks.ReentrantReadWriteLock";

  @Test
  void aStaticMethodThatOnlyReadsIsCalledOnce() throws IOException {
    String site = inJdk("java.util.TimeZone#getTimeZone") + " name=java.util.TimeZone.class";
    Advice advice = finding(site, i -> "read java.util.TimeZone.ID 1").advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.SHARE);
    assertThat(advice.fix())
        .contains("JDK's TimeZone.getTimeZone", "the call in Shop.use (Shop.java:3) once")
        .doesNotContain("its own", "snapshot");
  }

  @Test
  void theObjectThatLocksIsPrivatizedAndNotItsScratch() throws IOException {
    IntFunction<String> scratch =
        i -> "write java.text.CollationElementIterator.expIndex %d %d".formatted(i, i + 1);
    String site = inJdk("java.text.RuleBasedCollator#compare");

    assertThat(finding(site, scratch).advice().fix())
        .contains("its own RuleBasedCollator")
        .doesNotContain("drop the lock");
    assertThat(finding(site + " name=java.text.Collator.class", scratch).remedy())
        .isEqualTo(Remedy.NONE);
  }

  @Test
  void aRemedyThatNeedsAChangedJdkIsNotAdvised() throws IOException {
    Finding finding =
        finding(inJdk("java.net.Inet#count"), i -> "update java.net.Inet.calls add 1");

    assertThat(finding.remedy()).isEqualTo(Remedy.NONE);
    assertThat(finding.advice().fix()).startsWith("The lock is inside the JDK's Inet. ");
  }

  @ParameterizedTest
  @CsvSource({
    "Locale.defaultLocale, NONE",
    "Scanner.position, NONE",
    "Date.fastTime, NONE",
    "LongSummaryStatistics.max, REPLACE"
  })
  void onlyWhatHasAStandInIsReplaced(String field, Remedy remedy) throws IOException {
    assertThat(finding(OWN_SITE, i -> chain("java.util." + field, i)).remedy()).isEqualTo(remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "java.io.Writer#write, NONE",
    "java.util.logging.Logger#info, NONE",
    "java.util.function.Supplier#get, NARROW",
    "java.lang.Runnable#run, NARROW"
  })
  void aJdkCallIsTakenApartOnlyIfItRunsTheProgramsCode(String method, Remedy remedy)
      throws IOException {
    String count = "java.io.BufferedWriter.nextChars";
    String site = "site=java.io.BufferedWriter#write@BufferedWriter.java:9 platform=true";
    IntFunction<String> body =
        i ->
            "call L %s steps=1; read %s %d %s; write %s %d %d %s; return L steps=9000"
                .formatted(method, count, i, site, count, i, i + 1, site);

    assertThat(finding(OWN_SITE, body).remedy()).isEqualTo(remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "Calendar.time, Calendar#get, Calendar#add, true",
    "Calendar.time, Calendar#setTime, Calendar#add, false",
    "regex.Matcher.last, regex.Matcher#find, regex.Matcher#group, true",
    "regex.Matcher.last, regex.Matcher#reset, regex.Matcher#find, false"
  })
  void aSharedClockOrCursorGetsACaution(String field, String first, String second, boolean warns)
      throws IOException {
    IntFunction<String> body =
        i ->
            "call L java.util.%s; %s; return L; call L java.util.%s; return L"
                .formatted(first, chain("java.util." + field, i), second);
    Advice advice = finding(OWN_SITE, body).advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.REPLACE);
    assertThat(advice.unconfirmed().stream().anyMatch(caution -> caution.contains("goes on from")))
        .isEqualTo(warns);
  }

  @ParameterizedTest
  @CsvSource({
    "java.util.Calendar.time, false, NARROW",
    "java.util.Calendar.time, true, NONE",
    "java.util.ArrayList.size, false, NONE"
  })
  void aFormatterLeavesTheLockOfItsLastResult(String inside, boolean spansCall, Remedy remedy)
      throws IOException {
    IntFunction<String> body =
        i -> {
          String store = "write demo.Shop.last %d %d steps=2;".formatted(i, i + 1);
          String call =
              "call L java.text.DateFormat#format steps=2; %s return L steps=3000;"
                  .formatted(chain(inside, i));
          return "read demo.Shop.last %d;".formatted(i) + (spansCall ? call + store : store + call);
        };
    Advice advice = finding(OWN_SITE, body).advice();

    assertThat(advice.remedy()).isEqualTo(remedy);
    if (remedy == Remedy.NARROW) {
      assertThat(advice.together()).containsExactly(Remedy.REPLACE);
      assertThat(advice.fix())
          .startsWith("First replace the Calendar with")
          .endsWith("out of the lock, and hold it only around Shop.last.");
    }
  }

  @Test
  void aListOrASetIsReplacedByItsOwnSort() throws IOException {
    String set = "read java.util.HashSet.map 1; read java.util.HashMap.table 2";

    assertThat(fix(inJdk("java.util.Vector#get"), i -> "read java.util.Vector.elementCount 1"))
        .contains("the Vector with a CopyOnWriteArrayList");
    assertThat(fix(OWN_SITE, i -> set)).contains("ConcurrentHashMap.newKeySet()");
  }

  @Test
  void onlyASlowFunctionIsBlamedForAConcurrentMapsLock() throws IOException {
    String site = inJdk("java.util.concurrent.ConcurrentHashMap#compute");
    String value = "java.util.concurrent.ConcurrentHashMap$Node.val";

    assertThat(fix(site, i -> chain(value, i) + "work 5000")).contains("function that you pass");
    assertThat(fix(site, i -> chain(value, i))).contains("use it less often");
  }

  @Test
  void aWayOutIsOfferedOnlyIfNoneOfTheProgramsOwnStateNeedsTheLock() throws IOException {
    String seed = "java.util.Random.seed";
    String state = "sun.security.provider.SecureRandom.state";

    assertThat(fix(OWN_SITE, i -> chain(state, i))).contains("its own SecureRandom");
    assertThat(fix(OWN_SITE, i -> chain(seed, i) + chain("demo.Shop.sum", i)))
        .endsWith("take it less often.");
  }

  @Test
  void aFairLockIsNamedAsSuchWhereItsSectionsAreShort() throws IOException {
    String lock = "java.util.concurrent.locks.ReentrantLock";
    String fair = OWN_SITE + " name=" + lock + "$FairSync";
    Finding finding = finding(fair, i -> chain("sum", i));

    assertThat(finding.lock()).isEqualTo(lock);
    assertThat(finding.advice().fix()).endsWith("make it unfair.");
    assertThat(fix(fair, i -> chain("sum", i) + "work 900000")).doesNotContain("fair");
    assertThat(fix(OWN_SITE + " name=" + lock, i -> chain("sum", i))).doesNotContain("fair");
  }

  @Test
  void readersOnTheWriteSideAreSentToTheReadSide() throws IOException {
    assertThat(fix(OWN_SITE + " name=" + READ_WRITE, i -> "read price 1; work 50000"))
        .contains("take the read side");
  }

  @Test
  void aReadLockThatSlowsItsReadersGetsAWarning() throws IOException {
    Report crowded = readers(20);

    assertThat(crowded.findings()).isEmpty();
    assertThat(crowded.warnings()).singleElement().asString().contains("Shop.use", "read lock");
    assertThat(readers(20_000).warnings()).isEmpty();
  }

  @Test
  void theCeilingLeavesOutTheLocksInside() throws IOException {
    Finding finding =
        finding(
            OWN_SITE,
            i -> "acquire M demo.Out#write@Out.java:5;" + chain("at", i) + "work 9000; release M");

    assertThat(finding.remedy()).isEqualTo(Remedy.NONE);
    assertThat(finding.ceiling().value()).isGreaterThan(1.8);
    assertThat(finding.throughputCeiling().value()).isGreaterThan(1.8);
  }

  /** Two threads that take 150 ns to get the read side, and work this long between sections. */
  private static Report readers(long work) throws IOException {
    StringBuilder text = new StringBuilder("perfplay-trace 1\n0 a start\n0 b start\n");
    long now = 200;
    for (int i = 0; i < 400; i++, now += 100 + work / 2) {
      String thread = i % 2 == 0 ? "a" : "b";
      text.append("%d %s acquire-shared L %s waited=150\n".formatted(now, thread, OWN_SITE));
      text.append("%d %s release L\n".formatted(now + 30, thread));
    }
    text.append("%d a end\n%d b end\n".formatted(now, now));
    return Analysis.analyze(List.of(Traces.parse(text.toString())), AnalysisOptions.DEFAULT);
  }

  private static String inJdk(String method) {
    return method + "@Jdk.java:1 platform=true via=" + OWN_SITE;
  }

  private static String fix(String site, IntFunction<String> body) throws IOException {
    return finding(site, body).advice().fix();
  }

  private static Finding finding(String site, IntFunction<String> body) throws IOException {
    Turns turns = new Turns("a", "b");
    for (int i = 0; i < 40; i++) {
      turns.section(i % 2 == 0 ? "a" : "b", "L", site, body.apply(i));
    }
    return turns.finding();
  }
}
