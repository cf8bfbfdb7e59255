package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeavyWaitingTest {
  private final HeavyWaiting waiting = new HeavyWaiting();
  private long now;

  private void windows(int count, double share, long millisApart) {
    for (int i = 0; i < count; i++) {
      now += millisApart * 1_000_000;
      waiting.add(share, now);
    }
  }

  @Test
  void fourSecondsOfItEarnProbesInTheLargestProgram() {
    windows(10, 2, 400);

    assertThat(waiting.provenShare())
        .isGreaterThanOrEqualTo(new AccessPrice(100_000, 500, 3, false).shareToBegin());
  }

  @Test
  void aBurstProvesNothing() {
    windows(100, 7, 10);

    assertThat(waiting.provenShare()).isZero();
  }

  @Test
  void oneCalmWindowStartsTheCountAgain() {
    windows(20, 2, 400);
    windows(1, 0.1, 400);
    windows(9, 30, 4000);

    assertThat(waiting.provenShare()).isZero();
  }
}
