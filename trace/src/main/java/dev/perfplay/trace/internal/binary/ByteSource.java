package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;

/** Reads what a {@link ByteSink} wrote, from a part of an array. */
final class ByteSource {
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
    if (at < end && bytes[at] >= 0) {
      return bytes[at++];
    }
    return longVarint();
  }

  private long longVarint() throws BadTrace {
    long value = 0;
    for (int i = at, shift = 0; i < end && shift < Long.SIZE; shift += 7) {
      byte next = bytes[i++];
      value |= (next & 0x7fL) << shift;
      if (next >= 0) {
        at = i;
        return value;
      }
    }
    throw new BadTrace("a number does not end");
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
