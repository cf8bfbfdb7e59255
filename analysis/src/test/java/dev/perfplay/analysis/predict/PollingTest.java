package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MAIN;
import static dev.perfplay.analysis.predict.Script.MS;
import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.WaitReason;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which a run waits for two workers, who need 200 ms for 125 ms of work. */
class PollingTest {
  private static final long PERIOD = 3 * MS;
  private static final long LAST_ROUND = 198 * MS;
  private static final long TOKEN = 7;

  private final Script script = new Script(2);
  private final long end = work();

  private long work() {
    script.fork(0, 2, 3);
    return script.contend(0, 1000, 100 * US, 25 * US, 2, 3);
  }

  private void workersEnd() {
    script.add(EventType.END, end, 2);
    script.add(EventType.END, end, 3);
  }

  private void rounds(long until, WaitReason reason, int site) {
    for (long time = 0; time < until; time += PERIOD) {
      script.idle(MAIN, time + US, time + PERIOD, reason).site = site;
    }
  }

  private void assertSpeedup(Forecast forecast, double truth) {
    assertThat(forecast.predict(List.of(Fix.removal(0))).speedup().value())
        .isCloseTo(truth, withinPercentage(3));
  }

  private void mainIsSignalled(WaitReason reason) {
    script.add(EventType.SIGNAL, end, 3).target = TOKEN;
    workersEnd();
    script.await(MAIN, LAST_ROUND, end, TOKEN, reason);
    script.add(EventType.END, end, MAIN);
  }

  @ParameterizedTest
  @ValueSource(ints = {60_000, 16})
  void timeoutsGiveWayToTheSignalHoweverFewSegmentsAreKept(int budget) {
    rounds(LAST_ROUND, WaitReason.LATCH, 0);
    mainIsSignalled(WaitReason.LATCH);
    assertSpeedup(script.forecast(budget), 1.6);
  }

  @Test
  void sleepsBeforeAnotherSortOfWaitKeepTheirLength() {
    rounds(LAST_ROUND, WaitReason.SLEEP, 0);
    mainIsSignalled(WaitReason.LATCH);
    assertSpeedup(script.forecast(), 200.0 / 198);
  }

  @Test
  void soDoesWorkBetweenTimeouts() {
    script.idle(MAIN, 0, PERIOD, WaitReason.LATCH);
    script.idle(MAIN, PERIOD, LAST_ROUND, WaitReason.IO);
    mainIsSignalled(WaitReason.LATCH);
    assertSpeedup(script.forecast(), 200.0 / 198);
  }

  @Test
  void timedJoinsGiveWayToTheEnd() {
    int site = script.symbols.siteId(Site.of("java.lang.Thread#join", "Thread.java", 1));
    rounds(LAST_ROUND, WaitReason.OTHER, site);
    script.join(LAST_ROUND, end, 3);
    script.join(end, end, 2);
    script.add(EventType.END, end, MAIN);
    assertSpeedup(script.forecast(), 1.6);
  }

  @Test
  void sleepsThatStopWhenTheWorkersDoWerePolling() {
    rounds(end, WaitReason.SLEEP, 0);
    workersEnd();
    script.add(EventType.END, 201 * MS, MAIN);
    assertSpeedup(script.forecast(), 201.0 / 126);
  }

  @ParameterizedTest
  @ValueSource(longs = {LAST_ROUND, 210 * MS})
  void sleepsThatStopSoonerOrLaterWereNot(long until) {
    rounds(until, WaitReason.SLEEP, 0);
    workersEnd();
    script.add(EventType.END, until, MAIN);
    assertSpeedup(script.forecast(), 1);
  }

  @Test
  void aScheduledPoolEndsWhenItIsShutDown() {
    script.fork(0, 4, 5);
    for (long time = 0; time < LAST_ROUND; time += PERIOD) {
      int leader = 4 + (int) (time / PERIOD % 2);
      script.idle(leader, time, time + PERIOD, WaitReason.NO_WORK);
      script.add(EventType.SIGNAL, time + PERIOD, leader).target = leader;
      script.await(9 - leader, time, time + PERIOD, leader, WaitReason.NO_WORK);
    }
    script.join(0, end, 2);
    script.join(end, end, 3);
    script.add(EventType.SIGNAL, end, MAIN).target = TOKEN;
    for (int thread = 4; thread <= 5; thread++) {
      script.await(thread, LAST_ROUND, end, TOKEN, WaitReason.NO_WORK);
      script.add(EventType.END, end + 10 * MS, thread);
    }
    script.add(EventType.END, end, MAIN);
    assertSpeedup(script.forecast(), 210.0 / 135);
  }

  @Test
  void aShutdownHookStartsWhenTheLastThreadHasEnded() {
    script.join(0, end, 2);
    script.join(end, end, 3);
    script.add(EventType.END, end, MAIN);
    script.add(EventType.START, end + MS, 4);
    script.add(EventType.END, end + 10 * MS, 4);
    assertSpeedup(script.forecast(), 210.0 / 135);
  }
}
