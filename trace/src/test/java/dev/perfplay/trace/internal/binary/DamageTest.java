package dev.perfplay.trace.internal.binary;

import static dev.perfplay.trace.Fixtures.event;
import static dev.perfplay.trace.Fixtures.events;
import static dev.perfplay.trace.Fixtures.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.TraceInfo;
import dev.perfplay.trace.TraceWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DamageTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private byte[] trace;

  /** Where the third block starts, behind the first event and its watermark. */
  private int third;

  @BeforeEach
  void writeTwoEvents() throws IOException {
    try (TraceWriter writer = new TraceWriter(out, new Symbols())) {
      writer.write(event(EventType.START, 1, 1));
      writer.advance(5);
      third = out.size();
      writer.write(event(EventType.END, 9, 1));
      writer.finish();
    }
    trace = out.toByteArray();
    out.reset();
  }

  @Test
  void aTraceCutAtAnyByteGivesWhatPrecedesTheCut() throws IOException {
    for (int length = third; length < trace.length; length++) {
      Trace cut = open(Arrays.copyOf(trace, length));
      assertThat(events(cut).get(0).time).isEqualTo(1);
      assertThat(cut.read(event -> {}).complete()).isFalse();
    }
  }

  @Test
  void anyFlippedBitIsNoticedAndItsBlockNamed() throws IOException {
    for (int bit = third * 8; bit < (trace.length - Layout.END_BLOCK_BYTES) * 8; bit++) {
      byte[] damaged = trace.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      TraceInfo info = open(damaged).read(event -> assertThat(event.time).isEqualTo(1));
      assertThat(info.complete()).isFalse();
      assertThat(info.warnings()).singleElement().asString().contains("block 3 at byte " + third);
    }
  }

  @Test
  void aHugeLengthIsRefusedAndDamageBeforeAnyEventIsAnError() throws IOException {
    ByteBuffer.wrap(trace).putInt(Layout.MAGIC.length() + 2, Integer.MAX_VALUE);
    Trace damaged = open(trace);
    assertThatIOException()
        .isThrownBy(() -> events(damaged))
        .withMessage(
            "test: block 1 at byte 9 is damaged (its length is over the limit of 16 MB),"
                + " and no event precedes it");
  }

  @Test
  void deepNestingIsRefused() throws IOException {
    Site site = Site.UNKNOWN;
    for (int depth = 0; depth < 9; depth++) {
      site = Site.of("a", "", depth).withVia(site);
    }
    Symbols symbols = new Symbols();
    symbols.siteId(site);
    try (TraceWriter writer = new TraceWriter(out, symbols)) {
      writer.finish();
    }
    Trace nested = open(out.toByteArray());
    assertThatIOException().isThrownBy(() -> events(nested)).withMessageContaining("deeper than 8");
  }

  @Test
  void blocksEventsAndFieldsOfALaterReleaseAreSkipped() throws IOException {
    long newField = 1 << 20;
    try (BlockWriter blocks = new BlockWriter(out)) {
      blocks.write(200, varints(1, 2, 3));
      ByteSink run =
          varints(99, 4, 1 | newField, 14, 5, EventType.RELEASE.ordinal(), 2, 1 | newField, 2, 5);
      ByteSink block = varints(1, run.size);
      block.put(run);
      blocks.write(BlockType.EVENTS, block);
      blocks.write(BlockType.END, varints());
    }
    Trace newer = open(out.toByteArray());
    assertThat(events(newer)).map(Event::toString).containsExactly("6 1 RELEASE 8");
    assertThat(newer.read(event -> {}).complete()).isTrue();
  }

  private static ByteSink varints(long... values) {
    ByteSink sink = new ByteSink();
    Arrays.stream(values).forEach(sink::putVarint);
    return sink;
  }
}
