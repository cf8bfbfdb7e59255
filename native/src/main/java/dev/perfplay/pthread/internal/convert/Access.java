package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.spool.RecordType;
import dev.perfplay.pthread.internal.spool.Records;

/** The fields of the records that describe accesses. */
final class Access {
  static final int RANGE_READ = 0;
  static final int RANGE_WRITE = 1;
  static final int RANGE_DESCRIPTOR = 3;

  /** A system call may be given any length, however little it then transfers. */
  private static final long MAX_RANGE = 1L << 30;

  private Access() {}

  static boolean isInMemory(Records record) {
    return record.type() != RecordType.RANGE || record.detail() < RANGE_DESCRIPTOR;
  }

  static long start(Records record) {
    return record.address(1);
  }

  static long size(Records record) {
    return switch (record.type()) {
      case RANGE -> record.word(2) < 0 ? MAX_RANGE : Math.min(record.word(2), MAX_RANGE);
      case UPDATE, USED_UPDATE -> record.detail() & 0xF;
      default -> record.detail();
    };
  }

  /** The word at which the value after a write begins. The value before it begins at word 2. */
  static int newValueWord(Records record) {
    return 2 + (int) (size(record) + 7) / Long.BYTES;
  }
}
