package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads what a {@link ByteSink} wrote, from a part of an array. */
final class ByteSource {
  /** How far the array must reach past the end of the part. */
  static final int PADDING = 16;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] bytes;
  private final int end;
  private int at;

  ByteSource(byte[] bytes, int start, int end) {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
  }

  int remaining() {
    return end - at;
  }

  /** A second reader of what remains. */
  ByteSource fork() {
    return new ByteSource(bytes, at, end);
  }

  /** Takes the next {@code length} bytes as a source of their own. */
  ByteSource take(long length) throws BadTrace {
    if (length < 0 || length > remaining()) {
      throw new BadTrace("a run of events is longer than its block");
    }
    int start = at;
    at += (int) length;
    return new ByteSource(bytes, start, at);
  }

  long varint() throws BadTrace {
    byte first = bytes[at];
    if (first >= 0 && at < end) {
      at++;
      return first;
    }
    return longVarint();
  }

  /** Reads eight bytes at once, since a loop over them mispredicts its end. */
  private long longVarint() throws BadTrace {
    long word = (long) WORD.get(bytes, at);
    long stops = ~word & 0x8080808080808080L;
    long value = word & (stops ^ (stops - 1)) & 0x7f7f7f7f7f7f7f7fL;
    value = (value & 0x007f007f007f007fL) | ((value & 0x7f007f007f007f00L) >>> 1);
    value = (value & 0x00003fff00003fffL) | ((value & 0x3fff00003fff0000L) >>> 2);
    value = (value & 0x000000000fffffffL) | ((value & 0x0fffffff00000000L) >>> 4);
    int next = at + (Long.numberOfTrailingZeros(stops) >>> 3) + 1;
    if (stops == 0) {
      // The ninth byte's high bit is the 64th of the value, so a tenth adds nothing.
      long ninth = bytes[next - 1];
      value |= ninth << 56;
      next += (int) (ninth >>> 63);
    }
    if (next > end) {
      throw new BadTrace("a number does not end");
    }
    at = next;
    return value;
  }

  long signed() throws BadTrace {
    long folded = varint();
    return (folded >>> 1) ^ -(folded & 1);
  }

  /** A number from 0 to just under {@code bound}. */
  int below(int bound, String what) throws BadTrace {
    long value = varint();
    if (value < 0 || value >= bound) {
      throw new BadTrace(what + " is out of range");
    }
    return (int) value;
  }

  String text() throws BadTrace {
    char[] chars = new char[below(Math.min(Limits.TEXT_CHARS, remaining()) + 1, "a name's length")];
    for (int i = 0; i < chars.length; i++) {
      chars[i] = (char) varint();
    }
    return new String(chars);
  }
}
