package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EpochTest {
  private static final long MILLI = 1_000_000;
  private static final Epoch.Traffic SERVER = new Epoch.Traffic(5e6, 100_000, 20_000);

  private static Epoch.Age aged(long millis) {
    return new Epoch.Age(millis * MILLI, millis * MILLI, 1e9);
  }

  @Test
  void aYoungProgramWithFewSignalsIsCountedThroughout() {
    Epoch.Traffic traffic = new Epoch.Traffic(5e6, 1000, 3000);

    assertThat(Epoch.of(traffic, aged(100), true, 1)).isEqualTo(new Epoch(0, 40 * MILLI));
  }

  @Test
  void anOldOneRestsForMostOfTwoSeconds() {
    assertThat(Epoch.of(SERVER, aged(30_000), true, 1))
        .isEqualTo(new Epoch(1920 * MILLI, 80 * MILLI));
  }

  @Test
  void withNoSuspectItRestsLongerAndFromTheStart() {
    assertThat(Epoch.calm(SERVER, aged(30_000), 1)).isEqualTo(new Epoch(3960 * MILLI, 40 * MILLI));
    assertThat(Epoch.calm(SERVER, aged(400), 1)).isEqualTo(new Epoch(380 * MILLI, 20 * MILLI));
  }
}
