package dev.perfplay.bench.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.CoreTicks;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class StolenTimeTest {
  private int trials;
  private int stolen;

  private final StolenTime time =
      new StolenTime(() -> new CoreTicks(1000L * trials, 0, stolen, 2, 0));

  private double trial(int stolenTicks) {
    stolen += stolenTicks;
    return ++trials;
  }

  @Test
  void aTrialIsRepeatedUntilTheHostLeavesItAlone() throws IOException {
    assertThat(time.avoid(() -> trial(trials < 2 ? 100 : 5))).isEqualTo(3);
    assertThat(time.share()).isEqualTo(0.005);
  }

  @Test
  void onAHostThatNeverDoesTheLastOneIsKeptWithItsShare() throws IOException {
    assertThat(time.avoid(() -> trial(100))).isEqualTo(5);
    assertThat(time.share()).isEqualTo(0.1);
  }
}
