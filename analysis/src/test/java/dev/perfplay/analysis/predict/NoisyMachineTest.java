package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.WindowKind;
import org.junit.jupiter.api.Test;

/** A pace that drifts or jumps for reasons outside the program must promise no sure gain. */
class NoisyMachineTest extends WindowedRun {
  private double gain() {
    return estimate().value();
  }

  private Estimate estimate() {
    return end().forecast().predict(REMOVAL).throughput();
  }

  private void epoch(long length, long counted, long timed, long alone) {
    counting(WindowKind.COUNT, 0, length, counted);
    timing(300, timed - 200);
    solo(alone);
  }

  @Test
  void slowEarlySolosDoNotLowerTheWorkOfTheRest() {
    for (int i = 0; i < 20; i++) {
      epoch(20 * MS, 1640, 1640, 1600);
    }
    for (int i = 0; i < 10; i++) {
      epoch(400 * MS, 1040, 1040, 1000);
    }
    assertThat(gain()).isBetween(1.0, 1.04);
  }

  @Test
  void slowSolosOffsetFastOnes() {
    for (int i = 0; i < 20; i++) {
      epoch(400 * MS, 1040, 1040, i / 2 % 2 == 0 ? 850 : 1200);
    }
    assertThat(gain()).isBetween(1.0, 1.04);
  }

  @Test
  void aFewLuckyTimingWindowsDoNotSetThePace() {
    for (int i = 0; i < 6; i++) {
      epoch(400 * MS, 1040, i % 3 == 0 ? 1300 : 600, 1000);
    }
    assertThat(gain()).isBetween(1.0, 1.04);
  }

  @Test
  void theRangeReachesTheGainOfTheCalmHalfOfARun() {
    for (int i = 0; i < 16; i++) {
      long counted = i < 8 ? 1500 : 4000;
      counting(WindowKind.COUNT, 0, 200 * MS, counted);
      timing(counted - 650, 250);
      solo();
    }
    Estimate estimate = estimate();
    assertThat(estimate.value()).isGreaterThan(1.85);
    assertThat(estimate.low()).isLessThan(1.55);
  }

  @Test
  void aSteadyRunKeepsANarrowRange() {
    epochs(16, true);
    Estimate estimate = estimate();
    assertThat(estimate.value() / estimate.low()).isBetween(1.05, 1.15);
    assertThat(estimate.high() / estimate.value()).isBetween(1.05, 1.2);
  }
}
