package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MS;
import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WindowKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cycles so short that a few nanoseconds of counting or locking decide the gain. */
class ShortCyclesTest extends WindowedRun {
  /** Workers that allocate, and whose lock changes cores at every section. */
  private double gainOfShortCycles(long alone, long together) {
    for (int epoch = 0; epoch < 10; epoch++) {
      counting(WindowKind.COUNT, 0, 60 * MS, together);
      script.add(EventType.PAUSE, time, Event.RECORDER).waited = US;
      script.window(time, WindowKind.TIMING);
      long start = time;
      time = script.contend(time, 200, alone / 2 + 70, alone / 2 + 30, 2, 3);
      script.counted(time, 2, 200, time - start);
      script.counted(time, 3, 200, time - start);
      solo(alone);
    }
    return end().forecast().predict(REMOVAL).throughput().value();
  }

  @Test
  void countingIsNoPartOfTheWork() {
    double work = 50 * 1.06 - Costs.COUNTING - Costs.FREE_LOCK;
    assertThat(gainOfShortCycles(50, 100))
        .isCloseTo((100 - Costs.COUNTING) / work, withinPercentage(2));
  }

  @Test
  void aLockSavesWhatItCostsOnTheRecordedMachine() {
    script.with(TraceInfo.FREE_LOCK_NANOS, 3);
    double work = 50 * 1.06 - Costs.COUNTING - 3;
    assertThat(gainOfShortCycles(50, 100))
        .isCloseTo((100 - Costs.COUNTING) / work, withinPercentage(2));
  }

  @Test
  void countingCostsWhatTheRecorderMeasured() {
    script.with(TraceInfo.COUNTING_NANOS, 1);
    double work = 50 * 1.06 - 1 - Costs.FREE_LOCK;
    assertThat(gainOfShortCycles(50, 100)).isCloseTo((100 - 1) / work, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"java.util.HashMap, 4", "java.util.concurrent.locks.ReentrantLock, 9"})
  void aMonitorCanSaveLessThanAnExplicitLock(String lockClass, double saved) {
    script.with(TraceInfo.FREE_LOCK_NANOS, 9).with(TraceInfo.FREE_MONITOR_NANOS, 4);
    script.locksAre(lockClass);
    double work = 50 * 1.06 - Costs.COUNTING - saved;
    assertThat(gainOfShortCycles(50, 100))
        .isCloseTo((100 - Costs.COUNTING) / work, withinPercentage(2));
  }

  @Test
  void theAllowanceForCrowdingLeavesRoomForHandOvers() {
    double cycle = 212 - Costs.COUNTING;
    assertThat(gainOfShortCycles(200, 212))
        .isCloseTo(cycle / (cycle - Costs.LEAST_HAND_OVER - Costs.FREE_LOCK), withinPercentage(2));
  }
}
