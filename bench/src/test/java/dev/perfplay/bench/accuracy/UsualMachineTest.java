package dev.perfplay.bench.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class UsualMachineTest {
  private static final double FAR = 230;
  private static final double NEAR = 50;

  private int trials;
  private int looks;

  @Test
  void aTrialWaitsForTheUsualDistanceAndIsRepeatedIfThatChanged() throws IOException {
    UsualMachine machine =
        new UsualMachine(
            farAndThen(DoubleStream.of(NEAR, Double.NaN, FAR, NEAR, NEAR, FAR, FAR - 20)));

    assertThat(machine.take(() -> ++trials)).isEqualTo(2);
    assertThat(machine.state())
        .containsEntry("handOverNanos", 230L)
        .containsEntry("coresMoved", false);
  }

  @Test
  void aMachineThatDoesNotComeBackIsWaitedForOnceAndSaysSo() throws IOException {
    UsualMachine machine =
        new UsualMachine(farAndThen(DoubleStream.generate(() -> NEAR).peek(near -> looks++)));

    assertThat(machine.take(() -> ++trials)).isEqualTo(1);
    assertThat(machine.moved()).isTrue();
    int waited = looks;
    assertThat(machine.take(() -> ++trials)).isEqualTo(2);
    assertThat(looks).isPositive().isEqualTo(waited);
  }

  @Test
  void withoutASecondCoreNothingIsWaitedFor() throws IOException {
    UsualMachine machine = new UsualMachine(() -> Double.NaN);

    assertThat(machine.take(() -> ++trials)).isEqualTo(1);
    assertThat(machine.moved()).isFalse();
    assertThat(machine.state()).isEmpty();
  }

  private static DoubleSupplier farAndThen(DoubleStream later) {
    DoubleStream first = DoubleStream.generate(() -> FAR).limit(UsualMachine.FIRST_LOOKS);
    return DoubleStream.concat(first, later).iterator()::nextDouble;
  }
}
