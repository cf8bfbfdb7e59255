package dev.perfplay.bench.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class UsualMachineTest {
  private static final double FAR = 230;
  private static final double NEAR = 50;

  private int trials;

  @Test
  void aTrialWaitsForTheUsualDistanceAndIsRepeatedIfThatChanged() throws IOException {
    PrimitiveIterator.OfDouble readings =
        DoubleStream.of(NEAR, Double.NaN, FAR, NEAR, NEAR, FAR, FAR - 20).iterator();
    UsualMachine machine = new UsualMachine(readings::nextDouble, FAR);

    assertThat(machine.take(() -> ++trials)).isEqualTo(2);
    assertThat(machine.unusual()).isZero();
  }

  @Test
  void aMachineThatDoesNotComeBackIsMeasuredAllTheSameAndSaysSo() throws IOException {
    UsualMachine machine = new UsualMachine(() -> NEAR, FAR);

    assertThat(machine.take(() -> ++trials)).isEqualTo(1);
    assertThat(machine.unusual()).isEqualTo(1);
  }

  @Test
  void withoutASecondCoreNothingIsWaitedFor() throws IOException {
    UsualMachine machine =
        new UsualMachine(() -> Double.NaN, UsualMachine.usualNanos(() -> Double.NaN));

    assertThat(machine.take(() -> ++trials)).isEqualTo(1);
    assertThat(machine.unusual()).isZero();
  }
}
