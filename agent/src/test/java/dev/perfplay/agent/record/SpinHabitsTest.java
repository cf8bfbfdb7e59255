package dev.perfplay.agent.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SpinHabitsTest {
  private static final long SECOND = 1_000_000_000;
  private static final int LOCK = 7;

  private final SpinHabits habits = new SpinHabits();

  private void waits(int lock, int count, boolean spun) {
    for (int i = 0; i < count; i++) {
      habits.longWait(lock, spun, 0);
    }
  }

  @Test
  void aMonitorThatSpunIsMendedAfterAnAccessWindowUntilItSpinsAgain() {
    waits(LOCK, 100, true);
    assertThat(habits.review(5 * SECOND)).isEmpty();

    assertThat(habits.afterAccessWindow(6 * SECOND)).containsExactly(LOCK);
    waits(LOCK, 10, false);
    assertThat(habits.review(6 * SECOND + SECOND / 10)).containsExactly(LOCK);
    waits(LOCK, 100, true);
    waits(LOCK, 3, false);
    assertThat(habits.review(6 * SECOND + SECOND / 5)).isEmpty();
  }

  @Test
  void soIsOneThatTheFirstWindowTipped() {
    waits(LOCK, 40, true);
    waits(LOCK, 200, false);

    assertThat(habits.review(SECOND / 10)).containsExactly(LOCK);
  }

  @Test
  void oneThatNeverSpunSteadilyIsLeftToPark() {
    for (int round = 0; round < 50; round++) {
      waits(LOCK, 5, true);
      waits(LOCK, 1, false);
    }

    assertThat(habits.afterAccessWindow(SECOND / 10)).isEmpty();
  }

  @Test
  void soIsOneThatGaveUpByItself() {
    waits(LOCK, 100, true);
    habits.review(SECOND / 10);
    waits(LOCK, 10, false);

    assertThat(habits.review(3 * SECOND)).isEmpty();
    assertThat(habits.afterAccessWindow(4 * SECOND)).isEmpty();
  }

  @Test
  void locksThatHaveGoneMakeRoom() {
    for (int gone = 100; gone < 1000; gone++) {
      waits(gone, 100, true);
    }
    habits.review(SECOND);
    habits.review(2 * SECOND);
    waits(LOCK, 100, true);

    assertThat(habits.afterAccessWindow(3 * SECOND)).containsExactly(LOCK);
  }
}
