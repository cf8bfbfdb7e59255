package dev.perfplay.analysis.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class RangesTest {
  private static final Ranges STEADY = new Ranges(0, 0, 0);

  @Test
  void aLargeGainReachesFurtherUpThanDown() {
    Estimate gain = STEADY.around(2, 2).throughput();
    assertThat(gain.low()).isCloseTo(1.77, within(0.005));
    assertThat(gain.high()).isCloseTo(2.40, within(0.005));
  }

  @Test
  void aSmallGainReachesAsFarBothWays() {
    Estimate gain = STEADY.around(1.05, 1.05).throughput();
    assertThat(gain.high() / gain.value()).isCloseTo(gain.value() / gain.low(), within(0.002));
  }

  @Test
  void aRunThatSomethingElseLimitsGetsNoRoomFromItsContendersGain() {
    assertThat(STEADY.around(1, 2).speedup()).isEqualTo(new Estimate(1, 1, 1));
  }
}
