package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.Fixtures;
import dev.perfplay.trace.Trace;
import dev.perfplay.trace.Traces;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Jazzer's target for both readers. Any input is either refused with an IOException, or gives
 * events in order of time whose symbols exist and whose text export can be read again.
 */
public final class ReaderFuzzer {
  private ReaderFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    check(input);
    check(asBlocks(input));
  }

  private static void check(byte[] bytes) throws IOException {
    Trace trace;
    List<Long> times = new ArrayList<>();
    try {
      trace = Fixtures.open(bytes);
      trace.read(event -> times.add(event.time));
    } catch (IOException refused) {
      return;
    }
    if (!times.equals(times.stream().sorted().toList())) {
      throw new AssertionError("time went back: " + times);
    }
    Traces.parse(Fixtures.text(trace)).read(event -> {});
    Traces.between(trace, 100, 500).read(event -> Fixtures.describe(event, trace.symbols()));
  }

  /** Takes the input as type, length and payload again and again, so that checksums are right. */
  private static byte[] asBlocks(byte[] input) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (BlockWriter blocks = new BlockWriter(out)) {
      for (int at = 0; at + 2 <= input.length; ) {
        int length = Math.min(Byte.toUnsignedInt(input[at + 1]), input.length - at - 2);
        ByteSink payload = new ByteSink();
        payload.reserve(length);
        System.arraycopy(input, at + 2, payload.bytes, 0, length);
        payload.size = length;
        blocks.write(input[at] & 7, payload);
        at += 2 + length;
      }
    }
    return out.toByteArray();
  }
}
