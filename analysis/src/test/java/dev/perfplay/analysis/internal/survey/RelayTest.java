package dev.perfplay.analysis.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.SectionListener;
import dev.perfplay.analysis.internal.section.SectionTracker;
import dev.perfplay.analysis.internal.virtual.StepSink;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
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
  void largeSectionsDoNotPileUp() {
    List<Hold> sections = new ArrayList<>();
    try (Relay relay = new Relay(new Ledger(StepSink.NONE))) {
      SectionTracker tracker =
          new SectionTracker(
              new SectionListener() {
                @Override
                public void opened(Hold hold) {
                  relay.opened(hold, 0);
                }

                @Override
                public void closed(Hold hold) {
                  sections.add(hold);
                  relay.closed(hold);
                }
              });
      for (int time = 0; time < 12; time++) {
        readMuch(tracker, time);
      }

      assertThat(sections.get(0).closed).as("booked by the ledger").isTrue();
    }
  }

  private static void readMuch(SectionTracker tracker, long time) {
    Event event = new Event();
    tracker.accept(event.reset(EventType.ACQUIRE, time, 1));
    for (int slot = 0; slot < 40_000; slot++) {
      event.reset(EventType.READ, time, 1).slot = slot;
      tracker.accept(event);
    }
    tracker.accept(event.reset(EventType.RELEASE, time, 1));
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
