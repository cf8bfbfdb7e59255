package dev.perfplay.replay;

/** Which locks the sections of a replay take. All but the first replay the ULCP-free trace. */
public enum Locking {
  /** The program's own. */
  RECORDED,
  /** An auxiliary lock of its own if it is a source, and those of the sources still running. */
  DYNAMIC_LOCKSETS,
  /** An auxiliary lock of its own if it is a source, and those of all its sources. */
  FULL_LOCKSETS,
  /** None: a section only waits for its sources. The cost of locksets is measured against this. */
  NONE;

  public boolean isUlcpFree() {
    return this != RECORDED;
  }
}
