package dev.perfplay.trace;

import static dev.perfplay.trace.Fixtures.binary;
import static dev.perfplay.trace.Fixtures.describe;
import static dev.perfplay.trace.Fixtures.event;
import static dev.perfplay.trace.Fixtures.events;
import static dev.perfplay.trace.Fixtures.open;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BinaryFormatTest {
  @Test
  void keepsEveryFieldAndMergesThreadsByTime() throws IOException {
    Symbols symbols = new Symbols();
    Random random = new Random(1);
    List<Event> written = new ArrayList<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TraceWriter writer = new TraceWriter(bytes, symbols)) {
      writer.property(TraceInfo.LABEL, "threads=4");
      writer.warning("Careful.");
      for (int epoch = 0; epoch < 3; epoch++) {
        List<Event> batch = new ArrayList<>();
        for (int i = 0; i < 40_000; i++) {
          batch.add(randomEvent(random, epoch * 40_000L + i, symbols));
        }
        written.addAll(batch);
        batch.sort(Comparator.comparingInt(event -> event.thread));
        for (Event event : batch) {
          writer.write(event);
        }
        writer.advance(epoch * 40_000L + 20_000);
      }
      writer.finish();
      assertThat(writer.bytesWritten()).isEqualTo(bytes.size());
    }
    Trace trace = open(bytes.toByteArray());
    List<String> expected = written.stream().map(event -> describe(event, symbols)).toList();
    for (int reading = 0; reading < 2; reading++) {
      List<String> read = new ArrayList<>();
      TraceInfo info = trace.read(event -> read.add(describe(event, trace.symbols())));
      assertThat(read).isEqualTo(expected);
      assertThat(info.complete()).isTrue();
      assertThat(info.text(TraceInfo.LABEL)).isEqualTo("threads=4");
      assertThat(info.warnings()).containsExactly("Careful.");
    }
  }

  @Test
  void atEqualTimesWhatFreesAThreadComesFirst() throws IOException {
    assertThat(
            order(
                event(EventType.ACQUIRE, 5, 1),
                event(EventType.ACQUIRE, 5, 2),
                event(EventType.READ, 5, 2),
                event(EventType.RELEASE, 5, 2),
                event(EventType.RELEASE, 5, 3),
                event(EventType.START, 9, 4),
                event(EventType.FORK, 9, 5),
                event(EventType.JOIN, 12, 1),
                event(EventType.END, 12, 4)))
        .containsExactly(
            "5 3 RELEASE",
            "5 2 ACQUIRE",
            "5 2 READ",
            "5 2 RELEASE",
            "5 1 ACQUIRE",
            "9 5 FORK",
            "9 4 START",
            "12 4 END",
            "12 1 JOIN");
  }

  @Test
  void anAccessStaysDirectlyBehindItsPredecessor() throws IOException {
    assertThat(
            order(
                event(EventType.ACQUIRE, 5, 2),
                event(EventType.READ, 0, 2),
                event(EventType.WRITE, 5, 2),
                event(EventType.ACQUIRE, 5, 3),
                event(EventType.READ, 5, 3)))
        .containsExactly("5 2 ACQUIRE", "5 2 READ", "5 2 WRITE", "5 3 ACQUIRE", "5 3 READ");
  }

  @Test
  void aLateEventDoesNotTurnTimeBackAndNoFinishMeansIncomplete() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TraceWriter writer = new TraceWriter(bytes, new Symbols())) {
      writer.write(event(EventType.START, 50, 1));
      writer.advance(100);
      writer.write(event(EventType.START, 20, 2));
    }
    Trace trace = open(bytes.toByteArray());
    assertThat(events(trace)).extracting(event -> event.time).containsExactly(50L, 50L);
    assertThat(trace.read(event -> {}).complete()).isFalse();
  }

  @Test
  void copesWithAHundredThousandShortThreads() throws IOException {
    List<Event> events = new ArrayList<>();
    for (int thread = 100_000; thread > 0; thread--) {
      events.add(event(EventType.START, thread, thread));
      events.add(event(EventType.END, thread + 500, thread));
    }
    assertThat(events(open(binary(events, new Symbols()))))
        .hasSize(200_000)
        .isSortedAccordingTo(Comparator.comparingLong(event -> event.time));
  }

  private static List<String> order(Event... events) throws IOException {
    return events(open(binary(List.of(events), new Symbols()))).stream()
        .map(event -> event.time + " " + event.thread + " " + event.type)
        .toList();
  }

  private static Event randomEvent(Random random, long time, Symbols symbols) {
    EventType type = EventType.values()[random.nextInt(EventType.values().length)];
    Event event = event(type, time, random.nextInt(50));
    if (type.isAccess()) {
      event.target = random.nextLong();
      event.slot = random.nextLong();
      event.value = random.nextLong();
      event.previous = -random.nextInt(2);
    }
    Site caller = Site.of("a.B#c", "B.java", random.nextInt(9));
    Site site = new Site("x.Y#z", "Y.java", random.nextInt(99), 100, true, caller);
    event.name = symbols.nameId("n\ud800" + random.nextInt((int) time + 1) / 100);
    event.site = symbols.siteId(site);
    event.stack = random.nextBoolean() ? 0 : symbols.stackId(List.of(site, caller));
    event.waited = random.nextInt(1000);
    event.count = random.nextInt(2);
    event.steps = random.nextInt(2);
    event.flags = random.nextInt(64);
    event.op = UpdateOp.values()[random.nextInt(6)];
    event.reason = WaitReason.values()[random.nextInt(6)];
    event.window = WindowKind.values()[random.nextInt(6)];
    return event;
  }
}
