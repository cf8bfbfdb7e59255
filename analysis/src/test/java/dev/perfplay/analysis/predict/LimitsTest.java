package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Fix.Style.SHORTENS;
import static dev.perfplay.analysis.predict.Fix.Style.UNSHARES;
import static dev.perfplay.analysis.predict.Script.MAIN;
import static dev.perfplay.analysis.predict.Script.MS;
import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fully timed runs whose true gain follows from arithmetic. */
class LimitsTest {
  private static final List<Fix> REMOVAL = List.of(Fix.removal(0));

  /** Two workers need 200 ms for what would take 125 ms without the lock. */
  private static long workers(Script script, long start) {
    script.fork(start, 2, 3);
    long end = script.contend(start, 1000, 100 * US, 25 * US, 2, 3);
    script.join(start, end, 2);
    script.join(end, end, 3);
    return end;
  }

  private static Forecast justWorkers() {
    Script script = new Script(2);
    script.add(EventType.END, workers(script, 0), MAIN);
    return script.forecast();
  }

  private static void assertGain(Estimate gain, double truth) {
    assertThat(gain.value()).isCloseTo(truth, withinPercentage(3));
    assertThat(gain.value()).isBetween(gain.low(), gain.high());
  }

  @Test
  void removingASaturatedLockLeavesTheWork() {
    Forecast forecast = justWorkers();
    assertGain(forecast.predict(REMOVAL).speedup(), 1.6);
    assertThat(forecast.holdNanos(0)).isCloseTo(100 * US, withinPercentage(1));
    assertThat(forecast.lostNanos(0)).isCloseTo(150 * MS, withinPercentage(1));
    assertThat(forecast.basis(0)).isEqualTo(Basis.TIMED);
  }

  @Test
  void theGapsBetweenFailedAttemptsAreSpinning() {
    Script script = new Script(2);
    script.fork(0, 2, 3);
    long time = 0;
    for (int turn = 0; turn < 200; turn++, time += 100 * US) {
      int thread = 2 + turn % 2;
      for (long at = time - 75 * US; turn > 1 && at < time; at += 500) {
        script.failedAttempt(thread, at);
      }
      script.section(thread, 0, time, time, time + 100 * US);
    }
    script.join(0, time, 2);
    script.join(time, time, 3);
    script.add(EventType.END, time, MAIN);
    assertGain(script.forecast().predict(REMOVAL).speedup(), 1.6);
  }

  @Test
  void changingNothingGainsExactlyNothing() {
    Forecast forecast = justWorkers();
    assertThat(forecast.predict(List.of())).isEqualTo(Prediction.NONE);
    assertThat(forecast.predict(List.of(new Fix(0, 1, 0)), 8)).isEqualTo(Prediction.NONE);
    assertThat(forecast.predict(List.of(Fix.removal(1)))).isEqualTo(Prediction.NONE);
  }

  @Test
  void aNarrowedLockCannotExceedItsCapacity() {
    Forecast forecast = justWorkers();
    assertThat(forecast.predict(List.of(new Fix(0, 0.8, 0, SHORTENS))).speedup().value())
        .isBetween(1.1, 1.251);
    assertGain(forecast.predict(List.of(new Fix(0, 0.1, 0, SHORTENS))).speedup(), 1.6);
  }

  @Test
  void aCostlyReplacementLoses() {
    assertGain(justWorkers().predict(List.of(new Fix(0, 0, 275 * US))).speedup(), 0.5);
  }

  @Test
  void oneCoreHasNothingToGain() {
    assertGain(justWorkers().predict(REMOVAL, 1).speedup(), 1);
  }

  @Test
  void aSerialPhaseDilutesTheSpeedupButNotTheThroughput() {
    Script script = new Script(2);
    script.add(EventType.END, workers(script, 100 * MS) + 100 * MS, MAIN);
    Prediction prediction = script.forecast().predict(REMOVAL);
    assertGain(prediction.speedup(), 400.0 / 325);
    assertGain(prediction.throughput(), 1.6);
  }

  @Test
  void aSleeperThatIsWaitedForLimitsTheRun() {
    Script script = new Script(2);
    script.fork(0, 4);
    long end = workers(script, 0);
    script.idle(4, 0, 180 * MS, WaitReason.SLEEP);
    script.join(end, 180 * MS, 4);
    script.add(EventType.END, end, MAIN);
    assertGain(script.forecast().predict(REMOVAL).speedup(), 200.0 / 180);
  }

  @Test
  void aTickerThatIsToldToStopDoesNot() {
    Script script = new Script(2);
    script.fork(0, 4);
    long end = workers(script, 0);
    for (long tick = 0; tick < 201; tick++) {
      script.idle(4, tick * MS, (tick + 1) * MS, WaitReason.SLEEP);
    }
    script.join(end, 201 * MS, 4);
    script.add(EventType.END, 201 * MS, MAIN);
    assertGain(script.forecast().predict(REMOVAL).speedup(), 1.6);
  }

  @Test
  void norDoesARefresherThatWaitsLongForTheLock() {
    Script script = new Script(0);
    script.fork(0, 2, 3, 4);
    long end = 0;
    for (int tick = 0; tick < 20; tick++) {
      long asleep = end;
      long free = script.contend(end, 50, 100 * US, 25 * US, 2, 3);
      end = free + US;
      script.idle(4, asleep, asleep + 7 * MS, WaitReason.SLEEP);
      script.section(4, 0, asleep + 7 * MS, free, end);
    }
    script.join(0, end, 2);
    script.join(end, end, 3);
    script.join(end, end, 4);
    script.add(EventType.END, end, MAIN);
    Prediction prediction = script.forecast().predict(REMOVAL);
    assertGain(prediction.speedup(), 1.6);
    assertGain(prediction.throughput(), 1.6);
  }

  @Test
  void aFairLockThatParksAtOnceKeepsItsHoldsAsWork() {
    Script script = new Script(2);
    script.fork(0, 2, 3);
    script.window(0, WindowKind.TIMING);
    long time = 0;
    for (int turn = 0; turn < 2000; turn++, time += 20 * US) {
      // The lock lies free for as long as it is held, until the next thread has woken.
      script.section(2 + turn % 2, 0, Math.max(0, time - 30 * US), time, time + 10 * US);
    }
    script.counted(time, 2, 1000, 1000 * 15 * US);
    script.counted(time, 3, 1000, 1000 * 15 * US);
    script.join(0, time, 2);
    script.join(time, time, 3);
    script.add(EventType.END, time, MAIN);
    assertGain(script.forecast().predict(REMOVAL).speedup(), 4);
  }

  @Test
  void eightThreadsGainWhatTheCoresAllow() {
    int[] threads = {2, 3, 4, 5, 6, 7, 8, 9};
    Script script = new Script(2);
    script.fork(0, threads);
    long end = script.contend(0, 250, 100 * US, 25 * US, threads);
    for (int thread : threads) {
      script.join(thread == 2 ? 0 : end, end, thread);
    }
    script.add(EventType.END, end, MAIN);
    Forecast forecast = script.forecast();
    assertGain(forecast.predict(REMOVAL).speedup(), 1.6);
    assertThat(forecast.predict(REMOVAL, 8).speedup().value()).isCloseTo(6.4, withinPercentage(15));
  }

  @Test
  void theNextLockTakesOverTheQueue() {
    Script script = new Script(4);
    int[] threads = {2, 3, 4, 5};
    script.fork(0, threads);
    int sections = 2000;
    for (int i = 0; i < sections; i++) {
      long acquire = i * 100L * US;
      long request = i < 4 ? 0 : acquire - 220 * US;
      script.section(threads[i % 4], 0, request, acquire, acquire + 100 * US);
      script.section(threads[i % 4], 1, acquire + 100 * US, acquire + 100 * US, acquire + 180 * US);
    }
    long end = (sections + 1) * 100L * US;
    for (int thread : threads) {
      script.join(thread == 2 ? 0 : end, end, thread);
    }
    script.add(EventType.END, end, MAIN);
    Forecast forecast = script.forecast();
    assertThat(forecast.predict(REMOVAL).speedup().value()).isBetween(1.15, 1.26);
    assertGain(forecast.predict(List.of(Fix.removal(0), Fix.removal(1))).speedup(), 400.0 / 180);
  }

  @Test
  void locksThatNobodyWaitedForDoNotTurnAFixIntoALoss() {
    Script script = new Script(2);
    script.fork(0, 2, 3);
    long end = 400 * MS;
    for (long start = 0; start < end; start += 200 * US) {
      script.section(2, 0, start, start, start + 20 * US);
      script.section(3, 0, start, start + 20 * US, start + 21 * US);
      for (int half = 0; half < 2; half++) {
        long from = start + (22 + 89 * half) * US;
        script.section(2, 1 + half, from, from, from + 88 * US);
        script.section(3, 2 - half, from, from, from + 88 * US);
      }
    }
    script.join(0, end, 2);
    script.join(end, end, 3);
    script.add(EventType.END, end, MAIN);
    assertThat(script.forecast().predict(REMOVAL).speedup().value()).isBetween(1.0, 1.06);
  }

  @Test
  void anInnerLockGoesWithItsObjectButNotWithTheOuterLock() {
    Script script = new Script(2);
    long end = workers(script, 0);
    for (int i = 0; i < 2000; i++) {
      long start = i * 100L * US + US;
      script.section(2 + i % 2, 1, start, start, start + 98 * US);
    }
    script.add(EventType.END, end, MAIN);
    Forecast forecast = script.forecast();
    assertGain(forecast.predict(REMOVAL).speedup(), 1.01);
    assertGain(forecast.predict(List.of(new Fix(0, 0, 0, UNSHARES))).speedup(), 1.6);
  }

  @Test
  void aFewSectionsThatStillLockCostLittle() {
    assertGain(justWorkers().predict(List.of(new Fix(0, 0.01, 0))).speedup(), 1.6);
  }

  @Test
  void sleepingInsideTheLockNeedsNoCore() {
    Script script = new Script(2);
    int[] threads = {2, 3, 4, 5, 6, 7, 8, 9};
    script.fork(0, threads);
    for (int i = 0; i < 800; i++) {
      script.section(threads[i % 8], 0, Math.max(0, i - 7) * MS, i * MS, (i + 1) * MS);
      script.idle(threads[i % 8], i * MS + US, (i + 1) * MS - US, WaitReason.IO).flags =
          Event.HOLDING;
    }
    for (int thread : threads) {
      script.join(thread == 2 ? 0 : 800 * MS, (791 + thread) * MS, thread);
    }
    script.add(EventType.END, 800 * MS, MAIN);
    Forecast forecast = script.forecast();
    assertThat(forecast.predict(REMOVAL).speedup().value()).isCloseTo(8, withinPercentage(5));
    assertThat(forecast.predict(List.of(new Fix(0, 0.5, 0, SHORTENS))).speedup().value())
        .isCloseTo(2, withinPercentage(10));
  }

  /** Each round has 2 ms of contention, and then 2 ms of one worker alone. */
  @ParameterizedTest
  @ValueSource(ints = {100_000, 200})
  void aBarrierKeepsItsOrderHoweverFewSegmentsAreKept(int budget) {
    Script script = new Script(2);
    script.fork(0, 2, 3);
    long time = 0;
    for (int round = 1; round <= 500; round++) {
      long done = script.contend(time, 10, 100 * US, 0, 2, 3);
      time = done + 2 * MS;
      script.add(EventType.SIGNAL, done - 100 * US, 2).target = round;
      script.add(EventType.SIGNAL, time, 3).target = round;
      script.await(2, done - 100 * US, time, round, WaitReason.BARRIER);
      script.await(3, time, time, round, WaitReason.BARRIER);
    }
    script.join(0, time, 2);
    script.join(time, time, 3);
    script.add(EventType.END, time, MAIN);
    assertGain(script.forecast(budget).predict(REMOVAL).speedup(), 4.0 / 3);
  }

  @Test
  void consumersCannotOvertakeTheirProducer() {
    Script script = new Script(4);
    script.fork(0, 2, 3, 4);
    long time = 0;
    for (int item = 1; item <= 100; item++) {
      long made = (item - 1) * 1600L * US;
      script.idle(4, Math.max(0, made - 1600 * US), made, WaitReason.SLEEP);
      script.add(EventType.SIGNAL, made, 4).target = item;
      script.await(2, time, time, item, WaitReason.NO_WORK);
      script.await(3, time, time, item, WaitReason.NO_WORK);
      time = script.contend(time, 10, 100 * US, 0, 2, 3);
    }
    script.join(0, time, 2);
    script.join(time, time, 3);
    script.join(time, 99 * 1600 * US, 4);
    script.add(EventType.END, time, MAIN);
    Prediction prediction = script.forecast().predict(REMOVAL);
    assertGain(prediction.speedup(), 1.25);
    assertGain(prediction.throughput(), 1.25);
  }

  @Test
  void aServersThroughputLeavesOutItsWaitsForRequests() {
    Script script = new Script(2).with(TraceInfo.ATTACHED, true);
    for (long burst = 0; burst < 50; burst++) {
      long done = script.contend(burst * 10 * MS, 20, 100 * US, 0, 2, 3);
      script.idle(2, done, (burst + 1) * 10 * MS, WaitReason.NO_WORK);
      script.idle(3, done, (burst + 1) * 10 * MS, WaitReason.NO_WORK);
    }
    assertGain(script.forecast().predict(REMOVAL).throughput(), 1.95);
  }

  @Test
  void aHundredThousandThreadsAreReplayed() {
    Script script = new Script(2);
    long time = 0;
    for (int thread = 2; thread < 100_002; thread += 2) {
      script.fork(time, thread, thread + 1);
      long end = script.contend(time, 1, 100 * US, 0, thread, thread + 1);
      script.join(time, end - 100 * US, thread);
      script.join(end - 100 * US, end, thread + 1);
      time = end;
    }
    script.add(EventType.END, time, MAIN);
    assertGain(script.forecast().predict(REMOVAL).speedup(), 2);
  }

  @Test
  void anEmptyTraceHasNoGain() {
    Forecast forecast =
        new Predictor(new Symbols())
            .finish(new TraceInfo(Map.of(), List.of(), false), List.of(new int[] {0}));
    assertThat(forecast.predict(REMOVAL)).isEqualTo(Prediction.NONE);
    assertThat(forecast.basis(0)).isEqualTo(Basis.NONE);
  }
}
