package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaceTest {
  private final Pace pace = new Pace();

  @Test
  void estimatesInProportionToCpuTime() {
    pace.nextWindow(1_000_000);
    pace.add(2, 500);

    assertThat(pace.estimate(2, 8_000_000, 0)).isEqualTo(4000);
    assertThat(pace.estimate(1, 8_000_000, 0)).isZero();
    assertThat(pace.estimate(3, 8_000_000, 0)).isZero();
  }

  private void window(long bytes) {
    pace.nextWindow(1_000_000);
    pace.add(0, 1500);
    pace.add(1, 500);
    pace.allocated(bytes, 2000);
  }

  @Test
  void goesByBytesThatKeptStepWithTheSections() {
    List.of(200_000, 200_000, 200_000).forEach(this::window);

    assertThat(pace.goesByBytes(10_000_000, 1_000_000)).isTrue();
    assertThat(pace.estimate(0, 10_000_000, 1_000_000)).isEqualTo(7500);
    assertThat(pace.estimate(1, 10_000_000, 1_000_000)).isEqualTo(2500);
  }

  @ParameterizedTest
  @CsvSource({
    "200000, 240000, 1000000", // out of step
    "20000, 20000, 100000", // too few
    "200000, 200000, 0", // the thread has turned to other work
    "200000, 200000, 9000000"
  })
  void otherwiseKeepsToCpuTime(int usualBytes, int lastBytes, long bytesInRest) {
    List.of(usualBytes, usualBytes, usualBytes, lastBytes).forEach(this::window);

    assertThat(pace.goesByBytes(10_000_000, bytesInRest)).isFalse();
    assertThat(pace.estimate(0, 10_000_000, bytesInRest)).isEqualTo(15_000);
  }

  @Test
  void forgetsASiteThatTheThreadHasLeft() {
    pace.nextWindow(1_000_000);
    pace.add(0, 500);
    for (int window = 0; window < 20; window++) {
      pace.nextWindow(1_000_000);
    }

    assertThat(pace.estimate(0, 1_000_000, 0)).isZero();
  }
}
