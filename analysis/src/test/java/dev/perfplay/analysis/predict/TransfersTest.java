package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WindowKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The distance between the cores, as a timed run shows it. */
class TransfersTest {
  private final Script script = new Script(2).with(TraceInfo.PROBE_NANOS, 100);
  private long time;

  TransfersTest() {
    script.fork(0, 2, 3);
    script.window(0, WindowKind.TIMING);
  }

  @Test
  void isTheUsualTimeToTakeAFreeLockFromAnotherThread() {
    takeFreeLock(100, 280, 2, 3);
    takeFreeLock(10, 50 * US, 2, 3);
    takeFreeLock(500, 60, 2);
    script.contend(time, 500, 3 * US, US, 2, 3);

    assertThat(script.forecast().transferNanos()).isEqualTo(230);
  }

  @Test
  void isNotGuessedFromAFewSections() {
    takeFreeLock(10, 280, 2, 3);

    assertThat(script.forecast().transferNanos()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "320, 5, 0, true",
    "120, 5, 0, false",
    "320, 1, 0, false",
    "320, 5, " + Event.DISTURBED + ", false"
  })
  void coresThatMoveAreNoticed(long laterNanos, int laterWindows, int flags, boolean moved) {
    for (int window = 0; window < 8 + laterWindows; window++) {
      boolean later = window >= 8;
      script.window(time, WindowKind.TIMING).flags = later ? flags : 0;
      takeFreeLock(50, later ? laterNanos : 80, 2, 3);
    }

    assertThat(script.forecast().coresMoved()).isEqualTo(moved);
  }

  private void takeFreeLock(int sections, long nanos, int... threads) {
    for (int i = 0; i < sections; i++) {
      script.section(threads[i % threads.length], 0, time, time + nanos, time + nanos + US);
      time += nanos + 2 * US;
    }
  }
}
