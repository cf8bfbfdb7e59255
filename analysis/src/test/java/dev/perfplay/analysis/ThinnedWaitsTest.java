package dev.perfplay.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.Traces;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Waits in a run of which all but 40 ms a second is thinned, with a coarse clock as in a JVM. */
class ThinnedWaitsTest {
  private static final long MILLI = 1_000_000;
  private static final long EPOCH = 1000 * MILLI;
  private static final long THINNED = 960 * MILLI;
  private static final long TICK = 40 * MILLI;
  private static final long KEPT = 50 * MILLI;
  private static final long END = 20 * EPOCH + THINNED;
  private static final int THREADS = 8;

  private final Symbols symbols = new Symbols();
  private final List<Event> events = new ArrayList<>();
  private final int borrow = symbols.siteId(Site.of("demo.Pool#borrow", "Pool.java", 10));

  @ParameterizedTest
  @ValueSource(longs = {1, 6, 300})
  void aStarvedPoolIsTheLimitHoweverShortItsWaits(long millis) throws IOException {
    waitInTurns(WaitReason.QUEUE_EMPTY, millis * MILLI, 0.7, END);
    OtherWait pool = analyze().otherWaits().get(0);

    assertThat(pool.limiting()).isTrue();
    assertThat(pool.share()).isCloseTo(0.7, within(0.05));
    assertThat(pool.waits())
        .isCloseTo((long) (0.7 * THREADS * END) / (millis * MILLI), withinPercentage(10));
  }

  @ParameterizedTest
  @CsvSource({"SEMAPHORE, RESOURCE_WAIT", "IO, IO", "NO_WORK, IDLE"})
  void shortWaitsAreNotUnexplained(WaitReason reason, TimeBreakdown.Activity activity)
      throws IOException {
    waitInTurns(reason, 3 * MILLI, 0.6, END);
    List<TimeBreakdown.Part> parts = analyze().time().parts();

    assertThat(parts.get(activity.ordinal()).share()).isCloseTo(0.6, within(0.05));
    assertThat(parts.get(TimeBreakdown.Activity.UNEXPLAINED.ordinal()).share())
        .isCloseTo(0.3, within(0.05));
  }

  @Test
  void waitsThatStopStandOnlyForTheirPartOfTheRun() throws IOException {
    waitInTurns(WaitReason.QUEUE_EMPTY, 3 * MILLI, 0.7, 2 * EPOCH);
    OtherWait pool = analyze().otherWaits().get(0);

    assertThat(pool.limiting()).isFalse();
    assertThat(pool.share()).isCloseTo(0.7 * 2 * EPOCH / END, within(0.01));
  }

  @Test
  void aFewWaitsThatFellIntoASampleAreNotScaled() throws IOException {
    live(1, 0, END);
    for (int epoch = 1; epoch <= 9; epoch++) {
      await(1, WaitReason.QUEUE_EMPTY, epoch * EPOCH - 31 * MILLI, 30 * MILLI);
    }

    assertThat(analyze().otherWaits().get(0).waitNanos()).isEqualTo(9 * 30 * MILLI);
  }

  @Test
  void aTasksThreadStandsForNoTimeBeforeItsStart() throws IOException {
    for (int task = 1; task <= 20; task++) {
      long start = task * EPOCH - 30 * MILLI;
      live(task, start, start + 20 * MILLI);
      await(task, WaitReason.SEMAPHORE, start, MILLI);
    }
    OtherWait permits = analyze().otherWaits().get(0);

    assertThat(permits.limiting()).isFalse();
    assertThat(permits.waitNanos()).isEqualTo(20 * MILLI);
  }

  private void waitInTurns(WaitReason reason, long length, double share, long until) {
    long period = (long) (length / share);
    for (int thread = 1; thread <= THREADS; thread++) {
      live(thread, 0, END);
      for (long from = period * thread / THREADS; from + length < until; from += period) {
        await(thread, reason, from, length);
      }
    }
  }

  private void live(int thread, long from, long to) {
    add(EventType.START, from, thread);
    Event cpu = add(EventType.CPU, to, Event.RECORDER);
    cpu.target = thread;
    cpu.value = (to - from) / 10;
    add(EventType.END, to, thread);
  }

  private void await(int thread, WaitReason reason, long from, long length) {
    long to = from + length;
    long seeming = isThinned(from) ? length + from % TICK : length;
    if (!isThinned(to) || seeming >= KEPT) {
      Event wait = add(EventType.IDLE, to, thread);
      wait.waited = seeming;
      wait.reason = reason;
      wait.site = borrow;
    }
  }

  private static boolean isThinned(long time) {
    return time % EPOCH < THINNED;
  }

  private Event add(EventType type, long time, int thread) {
    Event event = new Event().reset(type, time, thread);
    events.add(event);
    return event;
  }

  private Report analyze() throws IOException {
    for (long from = 0; from < END; from += EPOCH) {
      add(EventType.WINDOW, from, Event.RECORDER).window = WindowKind.THINNED;
      if (from + THINNED < END) {
        add(EventType.WINDOW, from + THINNED, Event.RECORDER).window = WindowKind.COUNT;
      }
    }
    events.sort(Comparator.comparingLong(event -> event.time));
    TraceInfo info = new TraceInfo(Map.of(), List.of(), true);
    return Analysis.analyze(List.of(Traces.of(events, symbols, info)), AnalysisOptions.DEFAULT);
  }
}
