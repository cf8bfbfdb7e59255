package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recordings in windows, which the text format cannot express. */
class WindowsTest {
  private static final int HOLD = 1000;

  private final Symbols symbols = new Symbols();
  private final List<Event> events = new ArrayList<>();
  private final int get = symbols.siteId(Site.of("demo.Cache#get", "Cache.java", 10));
  private final int put = symbols.siteId(Site.of("demo.Cache#put", "Cache.java", 20));
  private long now;

  @Test
  void timedPairsTakeTheKindsOfALaterAccessWindowAndAreScaled() throws IOException {
    timeAndCount();
    watch(i -> EventType.READ);
    Report report = analyze(AnalysisOptions.DEFAULT);

    assertThat(report.run().estimated()).isTrue();
    assertThat(report.run().sections()).isEqualTo(1000);
    assertThat(report.pairs()).isEqualTo(new PairCounts(0, 990, 0, 0, 0, 0));
    assertThat(report.replay().degradationNanos()).isGreaterThan(report.run().wallNanos() / 3);
    Finding finding = report.findings().get(0);
    assertThat(finding.waitNanos()).isEqualTo(990 * 900);
    assertThat(finding.holds().maxNanos()).isEqualTo(HOLD);
    assertThat(finding.coverage()).isEqualTo(new Coverage(1000, 50, 0, List.of()));
    assertThat(finding.remedy()).isEqualTo(Remedy.SHARE);
    assertThat(finding.advice().unconfirmed()).isEmpty();
  }

  @Test
  void withoutAnAccessWindowNothingIsClaimed() throws IOException {
    timeAndCount();
    Report report = analyze(AnalysisOptions.DEFAULT);

    assertThat(report.pairs().unknown()).isEqualTo(report.pairs().total()).isPositive();
    assertThat(report.replay().degradationNanos()).isZero();
    assertThat(report.findings().get(0).remedy()).isEqualTo(Remedy.NONE);
  }

  @Test
  void sectionsSeenInPartAreCountedButStayOutOfTheMix() throws IOException {
    timeAndCount();
    watch(i -> i < 10 ? EventType.UNKNOWN : EventType.READ);
    Finding finding = analyze(AnalysisOptions.DEFAULT).findings().get(0);

    assertThat(finding.pairs().unknown()).isZero();
    assertThat(finding.coverage().unknown()).isEqualTo(10);
  }

  @Test
  void oneThreadThatRanAloneShowsAConflictButNeverItsAbsence() throws IOException {
    timeAndCount();
    window(WindowKind.ACCESS);
    for (int i = 0; i < 50; i++) {
      section(1, get, EventType.OPAQUE);
    }
    Finding finding = analyze(AnalysisOptions.DEFAULT).findings().get(0);

    assertThat(finding.kind()).isEqualTo(PairKind.TRUE_CONFLICT);
    assertThat(finding.remedy()).isEqualTo(Remedy.NONE);
  }

  @Test
  void aRareWriterDoesNotSpeakForTheOneReaderThatWasWatched() throws IOException {
    timeAndCount();
    window(WindowKind.TIMING);
    section(1, get, null);
    section(3, put, null);
    now += HOLD;
    window(WindowKind.ACCESS);
    now += HOLD;
    for (int i = 0; i < 50; i++) {
      section(1, get, EventType.READ);
    }
    section(3, put, EventType.OPAQUE);

    assertThat(analyze(AnalysisOptions.DEFAULT).findings().get(0).remedy()).isEqualTo(Remedy.SHARE);
  }

  @Test
  void codeThatWasNeverSeenMakesTheAdviceUnconfirmed() throws IOException {
    timeAndCount();
    section(1, put, null);
    watch(i -> EventType.READ);
    Event cold = add(EventType.NEVER_RAN, Event.RECORDER);
    cold.target = get;
    cold.name = symbols.nameId("demo.Cache#load");
    cold.site = symbols.siteId(Site.of("demo.Cache#get", "Cache.java", 13));

    assertThat(analyze(AnalysisOptions.DEFAULT).findings().get(0).advice().unconfirmed())
        .containsExactly(
            "The lock is also taken in Cache.put (Cache.java:20), whose accesses were never seen.",
            "Never seen to run under the lock: Cache.load (Cache.java:13).");
  }

  @Test
  void aSpanWithoutAnAccessWindowBorrowsOne() throws IOException {
    timeAndCount();
    AnalysisOptions early =
        AnalysisOptions.DEFAULT.withSpan(null, new AnalysisOptions.AtTime(now - 1));
    watch(i -> EventType.READ);
    Report report = analyze(early);

    assertThat(report.findings().get(0).kind()).isEqualTo(PairKind.READ_READ);
    assertThat(report.warnings()).singleElement().asString().contains("the rest of the run");
  }

  @Test
  void theTimelineShowsOnlyWhatWasTimed() throws IOException {
    timeAndCount();
    watch(i -> EventType.READ);
    Timeline timeline =
        Analysis.timeline(trace(), AnalysisOptions.DEFAULT, analyze(AnalysisOptions.DEFAULT), 1);

    assertThat(timeline.timed()).containsExactly(new Timeline.Stretch(0, 100 * HOLD));
    assertThat(timeline.recorded().get(1).state(0)).isEqualTo(Timeline.State.NEEDLESS_WAIT);
    assertThat(timeline.recorded()).extracting(Timeline.Lane::size).containsExactly(99, 100);
    assertThat(timeline.fixed()).extracting(Timeline.Lane::size).containsExactly(50, 50);
  }

  @Test
  void aGuessedWaitThatReachesIntoAnEarlierWindowIsNoWait() throws IOException {
    window(WindowKind.TIMING);
    section(1, get, null);
    window(WindowKind.COUNT);
    now += 10;
    section(2, get, null);
    assertThat(analyze(AnalysisOptions.DEFAULT).findings()).hasSize(1);

    events.get(events.size() - 2).flags = Event.ESTIMATED_WAIT;
    assertThat(analyze(AnalysisOptions.DEFAULT).findings()).isEmpty();
  }

  @Test
  void aPathThatOftenHidesFromTheRecorderIsUnknown() throws IOException {
    timeAndCount();
    watch(i -> i % 2 == 1 ? EventType.UNKNOWN : EventType.READ);
    events.stream()
        .filter(event -> event.type == EventType.UNKNOWN)
        .forEach(event -> event.site = put);

    assertThat(analyze(AnalysisOptions.DEFAULT).findings().get(0).kind())
        .isEqualTo(PairKind.UNKNOWN);
  }

  @Test
  void aFewWholeSectionsLeaveTheAdviceUnconfirmed() throws IOException {
    timeAndCount();
    watch(i -> i % 25 < 23 ? EventType.UNKNOWN : EventType.READ);

    assertThat(analyze(AnalysisOptions.DEFAULT).findings().get(0).advice().unconfirmed())
        .contains(
            "Only 4 of its 1,000 sections could be seen whole, too few to rule out a writer.");
  }

  @Test
  void numbersInAdviceIgnoreTheLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      aFewWholeSectionsLeaveTheAdviceUnconfirmed();
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aFewReadersDoNotOutvoteWritersThatWereSeenInPart() throws IOException {
    timeAndCount();
    watch(i -> i < 46 ? EventType.OPAQUE : EventType.READ);
    for (int at = events.size() - 1; at >= 0; at--) {
      if (events.get(at).type == EventType.OPAQUE) {
        Event gap = events.get(at).copy();
        gap.type = EventType.UNKNOWN;
        gap.flags = Event.DISTURBED;
        events.add(at + 1, gap);
      }
    }
    Finding finding = analyze(AnalysisOptions.DEFAULT).findings().get(0);

    assertThat(finding.kind()).isEqualTo(PairKind.UNKNOWN);
    assertThat(finding.remedy()).isEqualTo(Remedy.NONE);
  }

  @ParameterizedTest
  @CsvSource({"0, UNKNOWN, NONE", "10, READ_READ, SHARE"})
  void aShortPathDoesNotSpeakForADeepOneUntilTheRecorderHasCaughtUp(
      int wholeAtTheEnd, PairKind kind, Remedy remedy) throws IOException {
    timeAndCount();
    window(WindowKind.ACCESS);
    now += HOLD;
    for (int i = 0; i < 200 + wholeAtTheEnd; i++) {
      section(1 + i / 2 % 2, get, EventType.READ);
      boolean deep = i % 2 == 1;
      events.get(events.size() - 1).steps = deep ? 500 : 5;
      if (deep && i < 200) {
        beforeRelease(EventType.UNKNOWN, "catching up", "demo.Sink#write").flags = Event.DISTURBED;
      }
    }
    Finding finding = analyze(AnalysisOptions.DEFAULT).findings().get(0);

    assertThat(finding.kind()).isEqualTo(kind);
    assertThat(finding.remedy()).isEqualTo(remedy);
  }

  @ParameterizedTest
  @CsvSource({"5, 2000, 0.01", "100, 100, 0.75", "2000, 5, 0.75"})
  void longWritersOutweighShortReadersButShortOnesStillCount(
      int readerSteps, int writerSteps, double needless) throws IOException {
    timeAndCount();
    window(WindowKind.ACCESS);
    now += HOLD;
    for (int i = 0; i < 400; i++) {
      // One site takes two locks, as a logger does its own and its parent's.
      boolean writes = i % 8 >= 6;
      section(1 + i % 2, get, writes ? EventType.OPAQUE : EventType.READ);
      events.get(events.size() - 1).steps = writes ? writerSteps : readerSteps;
      events.get(events.size() - 1).target = events.get(events.size() - 3).target = writes ? 7 : 9;
    }
    Finding finding = analyze(AnalysisOptions.DEFAULT).findings().get(0);

    assertThat(finding.pairs().share(PairKind.READ_READ)).isCloseTo(0.75, within(0.01));
    assertThat((double) finding.waiting().needlessNanos() / (double) finding.waitNanos())
        .isCloseTo(needless, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 0"})
  void aWriteLooksLikeAThreadsOwnOnlyOnceTwoThreadsHaveMadeIt(int writers, int cautions)
      throws IOException {
    timeAndCount();
    watch(i -> EventType.UPDATE);
    for (int thread = 1; thread <= writers; thread++) {
      section(thread, get, EventType.UPDATE);
      beforeRelease(EventType.WRITE, "demo.Log.last", "demo.Log#add").target = 100L + thread;
    }
    Advice advice = analyze(AnalysisOptions.DEFAULT).findings().get(0).advice();

    assertThat(advice.remedy()).isEqualTo(Remedy.ATOMIC);
    assertThat(advice.unconfirmed())
        .hasSize(cautions)
        .allMatch(text -> text.contains("Log.last, seen in one thread only"));
  }

  @Test
  void anIteratorMadeWhileTheRecorderCaughtUpIsNoWriterButARareAddIs() throws IOException {
    String next = "java.util.ArrayList$Itr#next";
    timeAndCount();
    watch(i -> EventType.READ);
    beforeRelease(EventType.READ, "java.util.ArrayList.size", next).target = 9;
    section(1, get, EventType.UNKNOWN);
    beforeRelease(EventType.WRITE, "java.util.ArrayList$Itr.cursor", next).target = 10;
    beforeRelease(EventType.WRITE, "java.util.ArrayDeque.tail", "java.util.ArrayDeque#add").target =
        11;

    assertThat(analyze(AnalysisOptions.DEFAULT).findings().get(0).writers())
        .extracting(Finding.Writer::field)
        .containsExactly("java.util.ArrayDeque.tail");
  }

  @Test
  void aDeadlockIsItsCycleWithoutThoseQueuedBehindIt() throws IOException {
    for (int[] wait : new int[][] {{1, 2}, {2, 3}, {3, 2}}) {
      add(EventType.START, wait[0]).name = symbols.nameId("t" + wait[0]);
      Event event = add(EventType.DEADLOCKED, Event.RECORDER);
      event.target = wait[0];
      event.value = wait[1];
      event.site = get;
    }

    assertThat(analyze(AnalysisOptions.DEFAULT).deadlocks().get(0).cycle())
        .extracting(link -> link.thread() + ">" + link.holder())
        .containsExactly("t2>t3", "t3>t2");
  }

  /** Times a tenth of the run's 1,000 sections. */
  private void timeAndCount() {
    window(WindowKind.TIMING);
    add(EventType.START, 1);
    add(EventType.START, 2);
    for (int i = 0; i < 100; i++) {
      section(1 + i % 2, get, null);
    }
    count(50);
    window(WindowKind.COUNT);
    now += 900 * HOLD;
    count(450);
  }

  private void watch(IntFunction<EventType> access) {
    now += HOLD;
    window(WindowKind.ACCESS);
    now += HOLD;
    for (int i = 0; i < 50; i++) {
      section(1 + i / 25, get, access.apply(i));
    }
  }

  private void section(int thread, int site, EventType access) {
    Event acquire = add(EventType.ACQUIRE, thread);
    acquire.target = 7;
    acquire.site = site;
    acquire.waited = Math.min(now, 900);
    if (access != null) {
      Event event = add(access, thread);
      event.target = 8;
      event.name = symbols.nameId("demo.Cache.size");
    }
    now += HOLD;
    add(EventType.RELEASE, thread).target = 7;
  }

  /** Adds an access to the section that has just ended. */
  private Event beforeRelease(EventType type, String field, String method) {
    Event access = new Event().reset(type, now, events.get(events.size() - 1).thread);
    access.name = symbols.nameId(field);
    access.site =
        symbols.siteId(new Site(method, "Some.java", 1, 1, method.startsWith("java."), null));
    events.add(events.size() - 1, access);
    return access;
  }

  private void count(int sectionsEach) {
    for (int thread = 1; thread <= 2; thread++) {
      Event count = add(EventType.COUNT, Event.RECORDER);
      count.target = thread;
      count.site = get;
      count.count = sectionsEach;
    }
  }

  private void window(WindowKind kind) {
    add(EventType.WINDOW, Event.RECORDER).window = kind;
  }

  private Event add(EventType type, int thread) {
    Event event = new Event().reset(type, now, thread);
    events.add(event);
    return event;
  }

  private Trace trace() {
    return Traces.of(events, symbols, new TraceInfo(Map.of(), List.of(), true));
  }

  private Report analyze(AnalysisOptions options) throws IOException {
    return Analysis.analyze(List.of(trace()), options);
  }
}
