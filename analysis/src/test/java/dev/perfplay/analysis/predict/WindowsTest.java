package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MAIN;
import static dev.perfplay.analysis.predict.Script.MS;
import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each kind of window gives the prediction. */
class WindowsTest extends WindowedRun {
  @Test
  void soloWindowsGiveTheWork() {
    epochs(10, true);
    Forecast forecast = end().forecast();
    Estimate speedup = forecast.predict(REMOVAL).speedup();
    assertThat(speedup.value()).isCloseTo(1.5, withinPercentage(2));
    assertThat(speedup.low()).isBetween(1.3, 1.49);
    assertThat(forecast.basis(0)).isEqualTo(Basis.SOLO);
  }

  @ParameterizedTest
  @ValueSource(longs = {80, 96, 110})
  void restsWithoutProbesGiveThePaceWhateverCountingDoesToIt(long nanosWhileCounted) {
    for (int epoch = 0; epoch < 10; epoch++) {
      script.window(time, WindowKind.THINNED);
      time += 60 * MS;
      script.counted(time, 2, 60 * MS / 90, 60 * MS).flags = Event.UNPROBED;
      script.counted(time, 3, 60 * MS / 90, 60 * MS).flags = Event.UNPROBED;
      counting(WindowKind.COUNT, 0, 60 * MS, nanosWhileCounted);
      timing(850);
      solo(66);
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value())
        .isCloseTo(1.5, withinPercentage(2));
  }

  @Test
  void slowHandOversExplainALossThatTimedWaitsAloneDoNot() {
    for (int epoch = 0; epoch < 10; epoch++) {
      counting(WindowKind.COUNT, 0, 60 * MS, 1200);
      timing(600, 10);
      solo(200);
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value()).isBetween(5.0, 6.0);
  }

  @Test
  void aLossTooSmallToMeasureStillHasARange() {
    for (int epoch = 0; epoch < 10; epoch++) {
      counting(WindowKind.COUNT, 0, 60 * MS, 60);
      timing(100, 60);
      solo(63);
    }
    Estimate gain = end().forecast().predict(List.of(new Fix(0, 0, Costs.FREE_LOCK))).throughput();
    assertThat(gain.value()).isCloseTo(1, withinPercentage(0.5));
    assertThat(gain.high()).isBetween(1.05, 1.4);
  }

  @Test
  void withoutThemTimedSectionsDo() {
    epochs(10, false);
    Forecast forecast = end().forecast();
    assertThat(forecast.predict(REMOVAL).speedup().value()).isCloseTo(1.5, withinPercentage(3));
    assertThat(forecast.basis(0)).isEqualTo(Basis.TIMED);
  }

  @Test
  void theRecordersOwnSlownessIsNotPromisedAsGain() {
    epochs(3, true);
    counting(WindowKind.ACCESS, 0, 300 * MS, 30_000);
    counting(WindowKind.COUNT, Event.DISTURBED, 500 * MS, 9_000);
    epochs(3, true);
    assertThat(end().forecast().predict(REMOVAL).speedup().value())
        .isCloseTo(1.5, withinPercentage(3));
  }

  @Test
  void aSlownessThatNoWaitExplainsIsNotPromisedEither() {
    for (int epoch = 0; epoch < 10; epoch++) {
      counting(WindowKind.COUNT, 0, 60 * MS, 1500);
      script.window(time, WindowKind.TIMING);
      for (int i = 0; i < 200; i++) {
        int thread = i < 100 ? 2 : 3;
        script.section(thread, 0, time + i * 1500L, time + i * 1500L + 50, time + i * 1500L + 150);
      }
      time += 200 * 1500;
      script.counted(time, 2, 100, 200 * 1500);
      script.counted(time, 3, 100, 200 * 1500);
      solo();
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value()).isBetween(1.0, 1.03);
  }

  /** A waiter may also burn CPU, where each release wakes it in vain. That is no work. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aWaitThatBeganBeforeItsTimingWindowExplainsLossToo(double burnt) {
    for (int epoch = 0; epoch < 10; epoch++) {
      // The lock is always busy, and whoever has lost it stays parked for long.
      script.window(time, WindowKind.COUNT);
      time += 60 * MS;
      script.counted(time, 2, 30_000, 30 * MS);
      script.counted(time, 3, 30_000, 30 * MS);
      script.window(time, WindowKind.TIMING);
      for (int i = 0; i < 2000; i++, time += 1100) {
        script.section(i < 1990 ? 2 : 3, 0, time, time, time + 1050);
      }
      script.counted(time, 2, 1990, 1990 * 1100);
      script.counted(time, 3, 10, 10 * 1100 + (long) (burnt * 1990 * 1100));
      solo();
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value())
        .isCloseTo(2, withinPercentage(5));
  }

  @Test
  void sectionsThatWereOnlySampledAreNoSignOfBursts() {
    script.window(time, WindowKind.TIMING);
    script.contend(time, 12, 850, 250, 2, 3);
    time += 8 * MS;
    for (int thread = 2; thread <= 3; thread++) {
      Event cpu = script.add(EventType.CPU, time, Event.RECORDER);
      cpu.target = thread;
      cpu.value = 8 * MS;
    }
    epochs(10, true);
    assertThat(end().forecast().predict(REMOVAL).throughput().value())
        .isCloseTo(1.5, withinPercentage(3));
  }

  @Test
  void aShortWindowThatMissesTheCompilersTimeDoesNotSpeakForTheRun() {
    for (int epoch = 0; epoch < 10; epoch++) {
      counting(WindowKind.COUNT, 0, 60 * MS, 1100);
      script.add(EventType.CPU, time, Event.RECORDER).value = 30 * MS;
      timing(850);
      solo();
      if (epoch == 5) {
        counting(WindowKind.COUNT, 0, 5 * MS, 3000);
      }
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value()).isBetween(1.0, 1.15);
  }

  @Test
  void collectorPausesStay() {
    for (int epoch = 0; epoch < 10; epoch++) {
      script.window(time, WindowKind.COUNT);
      time += 120 * MS;
      script.counted(time, 2, 40_000, 60 * MS);
      script.counted(time, 3, 40_000, 60 * MS);
      script.add(EventType.PAUSE, time, Event.RECORDER).waited = 60 * MS;
      timing(850);
      solo();
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value())
        .isCloseTo(1.2, withinPercentage(3));
  }

  @Test
  void threadsThatAreBlockedOutOfSightTakeNoCore() {
    for (int thread = 4; thread < 204; thread++) {
      script.fork(0, thread);
    }
    epochs(10, true);
    for (int thread = 4; thread < 204; thread++) {
      script.add(EventType.END, time, thread);
    }
    Prediction prediction = end().forecast().predict(REMOVAL);
    assertThat(prediction.speedup().value()).isCloseTo(1.5, withinPercentage(3));
  }

  @Test
  void aThreadWithNoCpuClockIsNotTakenToHaveUsedNone() {
    for (int epoch = 0; epoch < 10; epoch++) {
      script.window(time, WindowKind.COUNT);
      time += 60 * MS;
      script.counted(time, 2, 40_000, 0);
      script.counted(time, 3, 40_000, 0);
      script.window(time, WindowKind.TIMING);
      time = script.contend(time, 200, 850, 250, 2, 3);
      script.counted(time, 2, 200, 0);
      script.counted(time, 3, 200, 0);
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value())
        .isCloseTo(1.5, withinPercentage(3));
  }

  @Test
  void aCrowdOfShortTasksIsNoBystanderToOneLongOne() {
    Script tasks = new Script(2);
    long now = 0;
    for (int thread = 2; thread < 200; thread += 2) {
      tasks.fork(now, thread, thread + 1);
      long asked = now;
      // The long pair contends far less than the others.
      now =
          thread == 2
              ? tasks.contend(now, 300, 60 * US, 50 * US, thread, thread + 1)
              : tasks.contend(now, 10, 60 * US, 0, thread, thread + 1);
      tasks.join(asked, now, thread);
      tasks.join(now, now, thread + 1);
    }
    tasks.add(EventType.END, now, MAIN);
    Prediction prediction = tasks.forecast().predict(REMOVAL);
    assertThat(prediction.throughput().value())
        .isCloseTo(prediction.speedup().value(), withinPercentage(3));
  }

  @Test
  void workBetweenBurstsIsNoLossThoughSolosMissIt() {
    for (int epoch = 0; epoch < 10; epoch++) {
      // Each section has 1000 ns of work, 500 ns of loss, and 4500 ns of work in long stretches.
      counting(WindowKind.COUNT, 0, 60 * MS, 6000);
      script.window(time, WindowKind.TIMING);
      long start = time;
      time = script.contend(time, 200, 850, 250, 2, 3) + 200 * 4500;
      script.counted(time, 2, 200, time - start);
      script.counted(time, 3, 200, time - start);
      solo();
    }
    assertThat(end().forecast().predict(REMOVAL).speedup().value())
        .isCloseTo(6000 / 5500.0, withinPercentage(5));
  }

  /** One worker runs alone. Its lock is not shared yet, so only a few sections are sampled. */
  private void warmUp(long length) {
    script.window(time, WindowKind.TIMING);
    script.contend(time, 5, 850, 250, 2);
    time += length;
    script.idle(3, 0, time, WaitReason.SLEEP);
    script.counted(time, 2, 5, time);
  }

  @Test
  void aWarmUpByOneThreadKeepsItsLength() {
    warmUp(600 * MS);
    epochs(10, true);
    assertThat(end().forecast().predict(REMOVAL).speedup().value())
        .isCloseTo(1200 / 1000.0, withinPercentage(3));
  }

  @Test
  void aWarmUpByOneThreadIsNoSignOfBursts() {
    warmUp(20_000 * MS);
    for (int epoch = 0; epoch < 10; epoch++) {
      counting(WindowKind.COUNT, 0, 60 * MS, 1500);
      // Timed sections are twice as slow as solos, which is the other sign.
      script.window(time, WindowKind.TIMING);
      long start = time;
      time = script.contend(time, 200, 1700, 400, 2, 3);
      script.counted(time, 2, 200, time - start);
      script.counted(time, 3, 200, time - start);
      solo();
    }
    assertThat(end().forecast().predict(REMOVAL).throughput().value())
        .isCloseTo(1.5 / 1.15, withinPercentage(5));
  }

  @Test
  void mergingWindowsKeepsTheAnswer() {
    epochs(300, true);
    assertThat(end().forecast(300).predict(REMOVAL).speedup().value())
        .isCloseTo(1.5, withinPercentage(3));
  }
}
