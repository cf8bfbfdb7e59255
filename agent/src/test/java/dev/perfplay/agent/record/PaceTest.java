package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PaceTest {
  private final Pace pace = new Pace();

  @Test
  void estimatesInProportionToCpuTime() {
    pace.nextWindow(1_000_000);
    pace.add(2, 500);

    assertThat(pace.estimate(2, 8_000_000)).isEqualTo(4000);
    assertThat(pace.estimate(1, 8_000_000)).isZero();
    assertThat(pace.estimate(3, 8_000_000)).isZero();
  }

  @Test
  void forgetsASiteThatTheThreadHasLeft() {
    pace.nextWindow(1_000_000);
    pace.add(0, 500);
    for (int window = 0; window < 20; window++) {
      pace.nextWindow(1_000_000);
    }

    assertThat(pace.estimate(0, 1_000_000)).isZero();
  }
}
