package dev.perfplay.analysis;

/** How two sections that hold one lock directly after each other relate. */
public enum PairKind {
  /** Either section touches nothing shared. */
  NULL_LOCK("null-lock"),
  /** Neither writes. */
  READ_READ("read-read"),
  /** Neither writes what the other reads or writes. */
  DISJOINT_WRITE("disjoint-write"),
  /** They overlap, but the other order gives the same result. */
  BENIGN("benign"),
  /** Their order matters. */
  TRUE_CONFLICT("true-conflict"),
  /** The accesses of either were not recorded, or only in part. */
  UNKNOWN("unknown");

  private final String label;

  PairKind(String label) {
    this.label = label;
  }

  /** The name in reports and in the JSON. */
  public String label() {
    return label;
  }

  /** Whether the lock was unnecessary for such a pair. */
  public boolean isUlcp() {
    return this != TRUE_CONFLICT && this != UNKNOWN;
  }
}
