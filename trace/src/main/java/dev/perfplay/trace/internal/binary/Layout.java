package dev.perfplay.trace.internal.binary;

import java.util.zip.CRC32C;

/** The constants that the writer and the reader share. docs/formats.md describes the format. */
final class Layout {
  /** As PNG's, it shows a transfer that stripped the high bit or changed the line ends. */
  static final String MAGIC = "\u0089PPT\r\n\u001a\n";

  static final int VERSION = 1;

  /** A block's type, its unpacked and packed lengths, and the checksum, which comes last. */
  static final int BLOCK_HEADER_BYTES = 13;

  /** Deflate packs an empty payload into two bytes. */
  static final int END_BLOCK_BYTES = BLOCK_HEADER_BYTES + 2;

  static final int NAME_ENTRY = 0;
  static final int FRAME_ENTRY = 1;
  static final int SITE_ENTRY = 2;
  static final int STACK_ENTRY = 3;

  private Layout() {}

  static int checksum(byte[] header, byte[] packed, int length) {
    CRC32C crc = new CRC32C();
    crc.update(header, 0, BLOCK_HEADER_BYTES - Integer.BYTES);
    crc.update(packed, 0, length);
    return (int) crc.getValue();
  }
}
