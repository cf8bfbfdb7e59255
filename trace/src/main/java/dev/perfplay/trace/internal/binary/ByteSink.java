package dev.perfplay.trace.internal.binary;

import dev.perfplay.trace.internal.Limits;
import java.util.Arrays;

/** A growing array of varints. */
public final class ByteSink {
  private static final int LONGEST_VARINT = 10;

  byte[] bytes = new byte[64];
  int size;

  public void putVarint(long value) {
    reserve(LONGEST_VARINT);
    byte[] out = bytes;
    int at = size;
    while ((value & ~0x7fL) != 0) {
      out[at++] = (byte) (value | 0x80);
      value >>>= 7;
    }
    out[at++] = (byte) value;
    size = at;
  }

  void putSigned(long value) {
    putVarint((value << 1) ^ (value >> 63));
  }

  /** Stores UTF-16 units, so that names which are not valid Unicode still stay distinct. */
  public void putText(String text) {
    String kept =
        text.length() <= Limits.TEXT_CHARS
            ? text
            : text.substring(0, Limits.TEXT_CHARS - 16) + "..." + text.hashCode();
    putVarint(kept.length());
    for (int i = 0; i < kept.length(); i++) {
      putVarint(kept.charAt(i));
    }
  }

  void put(ByteSink other) {
    reserve(other.size);
    System.arraycopy(other.bytes, 0, bytes, size, other.size);
    size += other.size;
  }

  void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length * 2));
    }
  }
}
