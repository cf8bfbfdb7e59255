package dev.perfplay.analysis.predict;

import static dev.perfplay.analysis.predict.Script.MS;
import static dev.perfplay.analysis.predict.Script.US;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.WindowKind;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * A server's handlers on two cores. Unless a test says otherwise, all their work is under one lock.
 */
class ServersTest {
  private final Script script = new Script(2).with(TraceInfo.ATTACHED, true);
  private long time;

  @Test
  void theWarmUpDoesNotDiluteTheGain() {
    for (int burst = 0; burst < 50; burst++) {
      script.window(time, WindowKind.TIMING);
      burst(2, 100 * US, 4000 * US);
      Event compilers = script.add(EventType.CPU, time, Event.RECORDER);
      compilers.value = 5 * MS;
    }
    for (int burst = 0; burst < 50; burst++) {
      script.window(time, WindowKind.TIMING);
      burst(40, 100 * US, 0);
    }

    assertThat(gain()).isCloseTo(2, withinPercentage(5));
  }

  @Test
  void coldProbesDoNotPassForWork() {
    for (int epoch = 0; epoch < 10; epoch++) {
      script.window(time, WindowKind.COUNT);
      time += 100 * MS;
      counted(500, 50 * MS);
      script.window(time, WindowKind.TIMING);
      time = script.contend(time, 30, 130 * US, 0, 2, 3);
      counted(30, 30 * 130 * US);
    }

    assertThat(gain()).isCloseTo(2, withinPercentage(5));
  }

  /** Each waits 9 µs in 200, and clients have the cores for half of the time. */
  @Test
  void amongClientsALockLosesNoMoreThanItsWaits() {
    script.with(TraceInfo.IDLE_NANOS, 250 * MS);
    for (int epoch = 0; epoch < 10; epoch++) {
      script.window(time, WindowKind.COUNT);
      time += 100 * MS;
      counted(500, 50 * MS);
      script.window(time, WindowKind.TIMING);
      time = script.contend(time, 200, 100 * US, 91 * US, 2, 3);
      counted(200, 20 * MS);
    }

    assertThat(gain()).isBetween(1.02, 1.06);
  }

  /** Of four threads, one holds the lock, one spins and two wait for a core. */
  @Test
  void aLockAroundEachRequestDoesNotTurnSpinningIntoWork() {
    long hold = 5 * US;
    script.window(0, WindowKind.TIMING);
    for (int turn = 1; turn <= 2000; turn++) {
      int thread = 2 + turn % 4;
      int ownLock = thread;
      long asked = (turn - 1) * hold + 3;
      time = (turn + 1) * hold;
      script.section(thread, ownLock, asked - 1, asked - 1, time + 1);
      script.section(thread, 0, asked, turn * hold, time);
    }
    time += US;
    for (int thread = 2; thread < 6; thread++) {
      script.counted(time, thread, 500, time / 2);
    }

    assertThat(gain()).isCloseTo(2, withinPercentage(5));
  }

  /** Both threads answer some requests, and wait out the rest of 10 ms for more. */
  private void burst(int requests, long hold, long outside) {
    long done = script.contend(time, requests, hold, outside, 2, 3);
    time += 10 * MS;
    script.idle(2, done, time, WaitReason.NO_WORK);
    script.idle(3, done, time, WaitReason.NO_WORK);
  }

  private void counted(long sections, long cpu) {
    script.counted(time, 2, sections, cpu);
    script.counted(time, 3, sections, cpu);
  }

  private double gain() {
    return script.forecast().predict(List.of(Fix.removal(0))).throughput().value();
  }
}
