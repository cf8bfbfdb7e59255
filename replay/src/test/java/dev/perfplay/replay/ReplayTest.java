package dev.perfplay.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Times are in milliseconds here. A busy machine only makes a replay longer, so none has a limit.
 */
@Timeout(60)
class ReplayTest {
  private static final long MILLIS = 1_000_000;

  private static final String HAND_OFF =
      """
      0 main start
      1ms main fork b
      4ms b start
      10ms main acquire L C#get@C.java:10
      15ms main read size 7
      50ms main release L
      70ms b acquire L C#get@C.java:10 waited=50ms
      75ms b read size 7
      110ms b release L
      120ms b end
      125ms main join b waited=70ms
      130ms main end
      """;

  /** The reader asks first, and got the lock second. */
  private static final String OVERTAKEN =
      """
      0 a start
      0 b start
      300ms a acquire L C#set@C.java:10
      300ms a write x 0 5
      301ms a release L
      301ms b acquire L C#get@C.java:20 waited=301ms
      301ms b read x 5
      302ms b release L
      """;

  private static Trace trace(String events) throws IOException {
    return Traces.parse("perfplay-trace 1\n" + events.replaceAll("(\\d)ms", "$1000000"));
  }

  @Test
  void tellsWorkFromWaitingAndHandOff() throws IOException {
    Script script = Replay.load(trace(HAND_OFF)).script();
    int acquire = script.holds.get(1).acquireStep;
    assertThat(script.recordedNanos).isEqualTo(130 * MILLIS);
    assertThat(script.work.getLong(acquire)).isEqualTo(16 * MILLIS);
    assertThat(script.handOff.getLong(acquire)).isEqualTo(20 * MILLIS);
  }

  @Test
  void doesAllTheWorkAndPaysTheHandOffs() throws Exception {
    Replay replay = Replay.load(trace(HAND_OFF));
    assertThat(replay.run(Schedule.ELSC, Locking.RECORDED, 2).runsNanos())
        .hasSize(2)
        .allMatch(nanos -> nanos >= 130 * MILLIS);
    assertThat(replay.run(Schedule.ELSC, Locking.DYNAMIC_LOCKSETS, 1).medianNanos())
        .isGreaterThanOrEqualTo(75 * MILLIS);
  }

  @Test
  void readersDoNotWaitForEachOtherInTheUlcpFreeTrace() throws Exception {
    Script script = Replay.load(trace(HAND_OFF)).script();
    int acquire = script.holds.get(1).acquireStep;
    assertThat(Plan.of(script, Schedule.ELSC, Locking.RECORDED).causes().count(acquire)).isOne();
    assertThat(Plan.of(script, Schedule.ELSC, Locking.FULL_LOCKSETS).causes().count(acquire))
        .isZero();
  }

  @Test
  void dynamicLockingLeavesOutSourcesThatHaveEnded() throws Exception {
    Script script = Replay.load(trace(OVERTAKEN)).script();
    for (Locking locking : List.of(Locking.DYNAMIC_LOCKSETS, Locking.FULL_LOCKSETS)) {
      var stage = new Stage(Plan.of(script, Schedule.ELSC, locking));
      var lockset = new Lockset(stage);
      lockset.choose(1);
      assertThat(lockset.isEmpty()).isFalse();
      stage.progress.done(script.holds.get(0).releaseStep, 1);
      lockset.choose(1);
      assertThat(lockset.isEmpty()).isEqualTo(locking == Locking.DYNAMIC_LOCKSETS);
    }
  }

  @Test
  void onlyAFreeScheduleMaySeeOtherValues() throws Exception {
    Replay replay = Replay.load(trace(OVERTAKEN));
    ReplayResult recorded = replay.run(Schedule.ELSC, Locking.RECORDED, 1);
    assertThat(recorded.checkedReads()).isOne();
    assertThat(recorded.differingReads()).isZero();
    assertThat(replay.run(Schedule.ORIG, Locking.RECORDED, 1).checkedReads()).isOne();
  }

  @Test
  void failsWhenAValueArrivesOtherwiseThanRecorded() throws Exception {
    Script script = Replay.load(trace(OVERTAKEN)).script();
    var backwards = new Edges();
    backwards.add(script.holds.get(1).releaseStep, script.holds.get(0).acquireStep);
    var plan = new Plan(script, new Causes(script, backwards), Locking.RECORDED, true);
    assertThatThrownBy(() -> Replay.run(plan, 1))
        .isInstanceOf(ReplayException.class)
        .hasMessageContaining("b read 0 from x, where the recording has 5");
  }

  @Test
  void checksNothingThatTheTraceCannotVouchFor() throws Exception {
    Trace trace =
        trace(
            """
            1 a acquire L C#m@C.java:1
            2 a write unseen 0 1
            3 a update counter add 1
            4 a write unguarded 0 1
            5 a release L
            6 a write outside 0 1
            7 b acquire L C#m@C.java:1
            8 b read unseen 2
            9 b read counter 1
            10 b read preset 42
            11 b release L
            12 b acquire M C#m@C.java:2
            13 b read unguarded 1
            14 b release M
            15 b read outside 1
            """);
    ReplayResult result = Replay.load(trace).run(Schedule.ELSC, Locking.DYNAMIC_LOCKSETS, 1);
    assertThat(result.checkedReads()).as("only preset").isOne();
  }

  @Test
  void saysWhereItIsStuck() throws Exception {
    // If b takes the lock first, it waits under it for a signal that a gives under it.
    Replay replay =
        Replay.load(
            trace(
                """
                0 b start
                0 a start
                400ms a acquire L C#set@C.java:10
                400ms a signal ready
                401ms a release L
                401ms b acquire L C#get@C.java:20 waited=401ms
                402ms b await ready
                403ms b release L
                """));
    for (Schedule schedule : List.of(Schedule.ORIG, Schedule.SYNC)) {
      assertThatThrownBy(() -> replay.run(schedule, Locking.RECORDED, 1))
          .isInstanceOf(ReplayException.class)
          .hasMessageContaining("a waits at C#set@C.java:10 for b to release")
          .hasMessageContaining("b waits for a");
    }
  }

  @Test
  void logicalOrderIgnoresTheRecordedSchedule() throws Exception {
    Script script =
        Replay.load(trace(OVERTAKEN.replace("0 a start\n0 b", "0 b start\n0 a"))).script();
    Causes causes = Plan.of(script, Schedule.SYNC, Locking.RECORDED).causes();
    assertThat(causes.count(script.holds.get(1).acquireStep)).isZero();
    assertThat(causes.count(script.holds.get(0).acquireStep)).isPositive();
  }

  @Test
  void closesSectionsThatLackTheirRelease() throws Exception {
    Replay replay =
        Replay.load(
            trace(
                """
                0 a release L
                1ms a acquire L C#m@C.java:1
                2ms b acquire L C#m@C.java:1
                3ms b end
                4ms a end
                """));
    assertThat(replay.sections()).isEqualTo(2);
    assertThat(replay.run(Schedule.ELSC, Locking.RECORDED, 1).medianNanos())
        .isGreaterThanOrEqualTo(4 * MILLIS);
  }

  @Test
  void replaysAPartOfATrace() throws Exception {
    Replay replay = Replay.load(trace(HAND_OFF), 12 * MILLIS, 100 * MILLIS);
    assertThat(replay.sections()).isOne();
    assertThat(replay.run(Schedule.ELSC, Locking.RECORDED, 1).medianNanos())
        .isGreaterThanOrEqualTo(replay.recordedNanos());
    assertThatThrownBy(() -> Replay.load(trace(HAND_OFF), 200 * MILLIS, 300 * MILLIS))
        .hasMessageContaining("no events");
  }

  @Test
  void takesTheTimedWindowOfASampledRun() throws IOException {
    Trace whole = trace(HAND_OFF);
    List<Event> events = new ArrayList<>();
    var info = whole.read(event -> events.add(event.copy()));
    events.add(10, window(121, WindowKind.COUNT));
    events.add(3, window(5, WindowKind.TIMING));
    events.add(0, window(0, WindowKind.COUNT));
    assertThat(Replay.load(Traces.of(events, whole.symbols(), info)).span())
        .isEqualTo(new Span(10 * MILLIS, 120 * MILLIS, true));
  }

  private static Event window(long millis, WindowKind kind) {
    Event event = new Event().reset(EventType.WINDOW, millis * MILLIS, Event.RECORDER);
    event.window = kind;
    return event;
  }
}
