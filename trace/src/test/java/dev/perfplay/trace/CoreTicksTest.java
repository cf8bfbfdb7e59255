package dev.perfplay.trace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoreTicksTest {
  private static final CoreTicks UNKNOWN = new CoreTicks(0, 0);

  @Test
  void aGuestsTimeIsNotCountedTwice() {
    assertThat(CoreTicks.parse("cpu  500 1 2 400 3 4 5 85 70 7\ncpu0 1 1 1 1 1 1 1 1 1 1\n"))
        .isEqualTo(new CoreTicks(1000, 85));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "cpu 1 2 3 4", "cpu 1 2 3 4\ncpu0 1 2 3 4", "intr 1 2 3 4 5 6 7 8"})
  void anotherLayoutIsUnknown(String text) {
    assertThat(CoreTicks.parse(text)).isEqualTo(UNKNOWN);
  }

  @Test
  void theShareIsOfTheTimeBetweenTwoReadings() {
    assertThat(new CoreTicks(1400, 130).stolenPermilleSince(new CoreTicks(1000, 100)))
        .isEqualTo(75);
  }

  @Test
  void aFewTicksOrAMissingReadingGiveNoShare() {
    CoreTicks known = new CoreTicks(1000, 100);

    assertThat(new CoreTicks(1020, 105).stolenPermilleSince(known)).isZero();
    assertThat(known.stolenPermilleSince(UNKNOWN)).isZero();
    assertThat(UNKNOWN.stolenPermilleSince(known)).isZero();
  }
}
