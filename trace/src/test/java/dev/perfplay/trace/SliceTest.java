package dev.perfplay.trace;

import static dev.perfplay.trace.Fixtures.event;
import static dev.perfplay.trace.Fixtures.events;
import static dev.perfplay.trace.Fixtures.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SliceTest {
  @Test
  void theWholeSpanChangesNothing() throws IOException {
    Trace whole = Traces.between(Traces.parse(Fixtures.TEXT), 0, Long.MAX_VALUE);
    assertThat(text(whole)).isEqualTo(Fixtures.TEXT);
  }

  @Test
  void threadsAndWaitsAreCutAtTheEdges() throws IOException {
    Trace trace =
        Traces.parse(
            """
            perfplay-trace 1
            0 gone start
            0 a start
            0 b start
            50 gone end
            60 a acquire L A#a@A:1
            110 a write x 0 1
            150 a release L
            150 b acquire L A#a@A:1 waited=80
            160 b read x 1
            170 b release L
            300 a idle waited=120
            400 b end
            """);
    assertThat(text(Traces.between(trace, 100, 200)))
        .isEqualTo(
            """
            perfplay-trace 1
            0 a start
            0 b start
            50 b acquire L A#a@A:1 waited=50
            60 b read x 1
            70 b release L
            100 a idle waited=20
            100 a end
            100 b end
            """);
  }

  @Test
  void theWindowIsKeptAndItsCountsAreScaled() throws IOException {
    Event window = event(EventType.WINDOW, 0, Event.RECORDER);
    window.window = WindowKind.COUNT;
    Event count = event(EventType.COUNT, 1000, Event.RECORDER);
    count.count = 500;
    Event end = event(EventType.END, 1000, 1);
    end.count = 500;
    Trace trace =
        Traces.of(
            List.of(window, event(EventType.START, 0, 1), count, end),
            new Symbols(),
            new TraceInfo(Map.of(), List.of(), true));
    assertThat(events(Traces.between(trace, 200, 600)))
        .map(event -> event.time + " " + event.type + " " + event.window + " " + event.count)
        .containsExactly(
            "0 WINDOW COUNT 0",
            "0 START COMPLETE 0",
            "400 COUNT COMPLETE 200",
            "400 END COMPLETE 200");
  }
}
