package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AccessPriceTest {
  @Test
  void aSmallProgramIsTracedForLittleWaiting() {
    assertThat(new AccessPrice(100, 2, 0, false).shareToBegin()).isLessThan(0.005);
  }

  @Test
  void aServerIsNotTracedForItsPreEmptedHolders() {
    // Ten threads that each lose 0.6% of their time.
    assertThat(new AccessPrice(6000, 10, 0, false).shareToBegin()).isGreaterThan(10 * 0.006);
  }

  @Test
  void aLockThatWastesHalfAThreadIsAlwaysTraced() {
    assertThat(new AccessPrice(30_000, 500, 9, false).shareToBegin()).isLessThan(0.5);
  }

  @Test
  void anEagerUserPaysForWhatWouldDoInASmallProgram() {
    assertThat(new AccessPrice(6000, 10, 0, true).shareToBegin())
        .isEqualTo(new AccessPrice(100, 10, 0, false).shareToBegin());
  }
}
