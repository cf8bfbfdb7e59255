package dev.perfplay.analysis.predict;

/** What told a role's useful work from its loss. */
public enum Basis {
  /** The pace of threads that ran alone. */
  SOLO,
  /** Timed sections, less their waits and the cost of the probes. */
  TIMED,
  /** Nothing: no section of the role was timed. */
  NONE
}
