package dev.perfplay.trace;

import static dev.perfplay.trace.Fixtures.TEXT;
import static dev.perfplay.trace.Fixtures.event;
import static dev.perfplay.trace.Fixtures.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TextWriterTest {
  private final Symbols symbols = new Symbols();
  private final List<Event> events = new ArrayList<>();

  @Test
  void textSurvivesATripThroughTheBinaryFormat() throws IOException {
    Trace source = Traces.parse(TEXT);
    byte[] binary = Fixtures.binary(Fixtures.events(source), source.symbols());
    assertThat(text(Fixtures.open(binary))).isEqualTo(TEXT);
  }

  @Test
  void namesAreUniqueAndPlain() throws IOException {
    add(EventType.START, 1, "pool 1\u001b[2J\n", 0);
    add(EventType.START, 2, "pool 1\u001b[2J\n", 0);
    add(EventType.READ, 1, "Map.size", 7).slot = 1;
    add(EventType.READ, 1, "Map.size", 8).slot = 1;
    add(EventType.READ, 1, "Unsafe", 7).slot = 1;
    assertThat(written(true))
        .isEqualTo(
            """
            perfplay-trace 1
            #property cores 2
            0 pool_1_[2J_ start
            1 pool_1_[2J_#2 start name=pool_1_[2J_
            2 pool_1_[2J_ read Map.size 0
            3 pool_1_[2J_ read Map.size#8.1 0 name=Map.size
            4 pool_1_[2J_ read Map.size 0 name=Unsafe
            """);
  }

  @Test
  void aSectionWithoutRecordedAccessesIsUnknown() throws IOException {
    add(EventType.WINDOW, Event.RECORDER, "", 0).window = WindowKind.TIMING;
    add(EventType.ACQUIRE, 1, "A", 1);
    add(EventType.ACQUIRE, 2, "B", 2).flags = Event.TRACED;
    add(EventType.WINDOW, Event.RECORDER, "", 0).window = WindowKind.ACCESS;
    add(EventType.ACQUIRE, 3, "C", 3).waited = 2;
    add(EventType.ACQUIRE, 4, "D", 4);
    assertThat(written(true).lines().filter(line -> line.endsWith(" unknown")))
        .containsExactly("1 thread#1 unknown", "4 thread#3 unknown");
  }

  @Test
  void aTraceThatWasCutShortStaysIncomplete() throws IOException {
    TraceInfo info = Traces.parse(written(false)).read(event -> {});
    assertThat(info.complete()).isFalse();
    assertThat(info.properties()).isEqualTo(Map.of("cores", "2", "recorder", "text"));
  }

  private Event add(EventType type, int thread, String name, long target) {
    Event event = event(type, events.size(), thread);
    event.name = symbols.nameId(name);
    event.target = target;
    events.add(event);
    return event;
  }

  private String written(boolean complete) throws IOException {
    TraceInfo info = new TraceInfo(Map.of(TraceInfo.CORES, "2"), List.of(), complete);
    return text(Traces.of(events, symbols, info));
  }
}
