package dev.perfplay.pthread.internal.spool;

/** The records of a spool. {@code record/spool.h} says what their words hold. */
public enum RecordType {
  START(1, 7, true),
  END(2, 2, true),
  FORK(3, 3, true),
  JOIN(4, 4, true),
  ACQUIRE(5, 5, true),
  RELEASE(6, 3, true),
  SIGNAL(7, 3, true),
  WAIT(8, 5, true),
  SOLO(9, 3, true),
  ALLOCATE(10, 5, true),
  FREE(11, 2, true),
  READ(12, 2, false),
  WRITE(13, 2, false),
  MODIFY(14, 2, false),
  UPDATE(15, 5, false),
  USED_UPDATE(16, 5, false),
  MERGED_READ(17, 2, false),
  RANGE(18, 3, false),
  UNKNOWN(19, 1, false),
  CALL(20, 3, false),
  RETURN(21, 2, false),
  WRAPPER(22, 1, false),
  BRANCH(23, 5, false),
  WINDOW(24, 3, true),
  COUNT(25, 3, false),
  CPU(26, 3, false),
  QUEUED(27, 2, false),
  CONTEXT(28, 1, false),
  MODULE(29, 3, false),
  LOCKS(30, 28, false);

  final int code;
  private final int fixedWords;
  private final boolean timed;

  RecordType(int code, int fixedWords, boolean timed) {
    this.code = code;
    this.fixedWords = fixedWords;
    this.timed = timed;
  }

  /** Whether word 1 is a time. */
  public boolean isTimed() {
    return timed;
  }

  int words(int detail) {
    return fixedWords
        + switch (this) {
          case READ, MERGED_READ -> (detail + 7) / 8;
          case WRITE, MODIFY -> (detail + 7) / 8 * 2;
          case CONTEXT, MODULE -> detail;
          default -> 0;
        };
  }
}
