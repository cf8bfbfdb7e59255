package dev.perfplay.trace;

/** The operation of a read-modify-write whose result the section does not use. */
public enum UpdateOp {
  ADD,
  OR,
  AND,
  XOR,
  MIN,
  MAX
}
