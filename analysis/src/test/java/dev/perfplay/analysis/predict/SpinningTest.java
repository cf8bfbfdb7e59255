package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MAIN;
import static dev.perfplay.analysis.predict.Script.MS;
import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two workers that hold a lock for 30 us of 36. A waiter that parks takes 10 us to wake. */
class SpinningTest {
  private static final long HOLD = 30 * US;
  private static final long OUTSIDE = 6 * US;
  private static final long SPUN = 0;
  private static final long WOKEN = 10 * US;
  private static final int ROUNDS = 100;

  private final Script script = new Script(2);
  private long time;

  SpinningTest() {
    script.fork(0, 2, 3, 4);
  }

  @Test
  void parkingThatAnAccessWindowBeganIsNotPromisedAsGain() {
    timed(1, HOLD, SPUN, 3);
    access();
    timed(100, HOLD, WOKEN, 3);
    assertThat(gain()).isCloseTo(gainOf(HOLD, SPUN), withinPercentage(5));
  }

  @Test
  void aLockThatNeverSpunKeepsItsWakeUps() {
    timed(1, HOLD, WOKEN, 3);
    access();
    timed(100, HOLD, WOKEN, 3);
    assertThat(gain()).isCloseTo(gainOf(HOLD, WOKEN), withinPercentage(5));
  }

  @Test
  void soDoesOneThatTippedByItself() {
    timed(1, HOLD, SPUN, 3);
    timed(100, HOLD, WOKEN, 3);
    assertThat(gain()).isCloseTo(gainOf(HOLD, WOKEN), withinPercentage(5));
  }

  @Test
  void orWhoseSectionsGrew() {
    timed(1, HOLD / 2, SPUN, 3);
    access();
    timed(100, HOLD, WOKEN, 3);
    assertThat(gain()).isCloseTo(gainOf(HOLD, WOKEN), withinPercentage(5));
  }

  @Test
  void orThatAnotherThreadCameTo() {
    timed(1, HOLD, SPUN, 3);
    access();
    timed(100, HOLD, WOKEN, 4);
    assertThat(gain()).isCloseTo(gainOf(HOLD, WOKEN), withinPercentage(5));
  }

  private static double gainOf(long hold, long free) {
    return 2.0 * (hold + free) / (hold + OUTSIDE);
  }

  /** Where waiters park, whoever releases the lock also pays for waking them. */
  private void timed(int windows, long hold, long free, int partner) {
    long outside = OUTSIDE + (free == SPUN ? 0 : (long) Costs.WAKE);
    for (int window = 0; window < windows; window++) {
      script.window(time, WindowKind.TIMING);
      long start = time;
      for (int turn = 0; turn < 2 * ROUNDS; turn++) {
        long asked = turn < 2 ? start : time - hold - free + outside;
        script.section(turn % 2 == 0 ? 2 : partner, 0, asked, time + free, time + free + hold);
        time += free + hold;
      }
      time += outside;
      // A waiter spins for a while before it parks.
      long cpu = free == SPUN ? time - start : ROUNDS * (hold + outside + Costs.SPIN);
      script.counted(time, 2, ROUNDS, cpu);
      script.counted(time, partner, ROUNDS, cpu);
    }
  }

  private void access() {
    script.window(time, WindowKind.ACCESS);
    script.section(2, 0, time, time + US, time + MS - US);
    time += MS;
    script.counted(time, 2, 1, MS);
  }

  private double gain() {
    for (int thread = 2; thread <= 4; thread++) {
      script.join(thread == 2 ? 0 : time, time, thread);
    }
    script.add(EventType.END, time, MAIN);
    return script.forecast().predict(List.of(Fix.removal(0))).throughput().value();
  }
}
