package dev.perfplay.analysis.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perfplay.analysis.internal.virtual.StepSink;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RelayTest {
  @Test
  void everyMessageArrivesInOrder() {
    List<Integer> sent = IntStream.range(0, 50_000).boxed().toList();
    List<Integer> arrived = new ArrayList<>();
    try (Relay relay = new Relay(new Ledger(StepSink.NONE))) {
      sent.forEach(number -> relay.send(ledger -> arrived.add(number)));
      relay.finish();
    }

    assertThat(arrived).isEqualTo(sent);
  }

  @Test
  void runningOutOfMemoryReachesTheSenderAsItIs() {
    Error failure = new OutOfMemoryError("made up");
    try (Relay relay = new Relay(new Ledger(StepSink.NONE))) {
      relay.send(
          ledger -> {
            throw failure;
          });

      assertThatThrownBy(relay::finish).isSameAs(failure);
    }
  }
}
