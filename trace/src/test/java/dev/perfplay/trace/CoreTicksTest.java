package dev.perfplay.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoreTicksTest {
  private static final long SECOND = 1_000_000_000;
  private static final CoreTicks UNKNOWN = new CoreTicks(0, 0, 0, 0, 0);
  private static final CoreTicks EARLIER = new CoreTicks(1000, 300, 100, 4, SECOND);

  @Test
  void aGuestsTimeIsNotCountedTwiceAndWaitingForADiskIsIdle() {
    assertThat(CoreTicks.parse("cpu  500 1 2 400 3 4 5 85 70 7\ncpu0 1\ncpu1 1\nintr 5\n", SECOND))
        .isEqualTo(new CoreTicks(1000, 403, 85, 2, SECOND));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "cpu 1 2 3 4\ncpu0 1 2 3 4",
        "cpu 1 2 3 4 5 6 7 8",
        "cpu 1 2 3 4 5 6 7 x\ncpu0"
      })
  void anotherLayoutIsUnknown(String text) {
    assertThat(CoreTicks.parse(text, SECOND)).isEqualTo(UNKNOWN);
  }

  @Test
  void theFiguresAreOfAllCoresBetweenTwoReadings() {
    assertThat(new CoreTicks(1400, 500, 130, 4, 2 * SECOND).propertiesSince(EARLIER))
        .isEqualTo(Map.of(TraceInfo.STOLEN_PERMILLE, "75", TraceInfo.IDLE_NANOS, "2000000000"));
  }

  @Test
  void aFewTicksOrAMissingReadingGiveNoFigures() {
    assertThat(new CoreTicks(1020, 300, 105, 4, 2 * SECOND).propertiesSince(EARLIER)).isEmpty();
    assertThat(EARLIER.propertiesSince(UNKNOWN)).isEmpty();
    assertThat(UNKNOWN.propertiesSince(EARLIER)).isEmpty();
  }
}
