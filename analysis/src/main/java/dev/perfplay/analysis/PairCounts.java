package dev.perfplay.analysis;

/** How many pairs there are of each kind. */
public record PairCounts(
    long nullLock,
    long readRead,
    long disjointWrite,
    long benign,
    long trueConflict,
    long unknown) {
  public static final PairCounts NONE = new PairCounts(0, 0, 0, 0, 0, 0);

  public long of(PairKind kind) {
    return switch (kind) {
      case NULL_LOCK -> nullLock;
      case READ_READ -> readRead;
      case DISJOINT_WRITE -> disjointWrite;
      case BENIGN -> benign;
      case TRUE_CONFLICT -> trueConflict;
      case UNKNOWN -> unknown;
    };
  }

  /** The pairs for which the lock was unnecessary. */
  public long ulcps() {
    return nullLock + readRead + disjointWrite + benign;
  }

  public long total() {
    return ulcps() + trueConflict + unknown;
  }

  public double share(PairKind kind) {
    return total() == 0 ? 0 : (double) of(kind) / total();
  }
}
