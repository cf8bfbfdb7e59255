package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.agent.record.CountingGauge.Totals;
import org.junit.jupiter.api.Test;

class CountingGaugeTest {
  @Test
  void bytesStandForTheSectionsThatNobodyCounted() {
    Totals countedAt50 = new Totals(800_000, 16_000 * 48, 16_000);
    Totals restedAt45 = new Totals(900_000, 20_000 * 48, 0);

    assertThat(CountingGauge.cost(countedAt50, restedAt45)).isEqualTo(5);
  }

  @Test
  void aStretchInWhichTheThreadStoppedOrAllocatedNothingIsNoSample() {
    assertThat(new Totals(800_000, 48_000, 1000).isSteady()).isTrue();
    assertThat(new Totals(300_000, 48_000, 1000).isSteady()).isFalse();
    assertThat(new Totals(800_000, 0, 1000).isSteady()).isFalse();
  }
}
