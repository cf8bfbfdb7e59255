package dev.perfplay.agent.probe.access;

import org.jspecify.annotations.Nullable;

/** One instruction that has a probe: what the instrumenter saw, and what running it has taught. */
public final class Code {
  public static final int NO_UPDATE = -1;

  /** The ordinal of the trace's {@code UpdateOp.ADD}. */
  public static final int ADD = 0;

  // How a call finds its method.
  public static final int VIRTUAL = 0;
  public static final int SPECIAL = 1;
  public static final int STATIC = 2;
  public static final int CONSTRUCTOR = 3;
  public static final int LAMBDA = 4;
  public static final int CONCAT = 5;
  public static final int RECORD_METHOD = 6;
  public static final int PURE_DYNAMIC = 7;
  public static final int OTHER_DYNAMIC = 8;

  /** Its unit and its index there, as in {@link Units#code}. */
  public final int id;

  public final String methodName;

  /** Identifies the method, as {@code Sites.METHOD} does. */
  public final int method;

  public final int line;

  /** The binary name of the class that the instruction names. */
  public String owner = "";

  public String name = "";
  public String descriptor = "";
  public int dispatch;

  /** For a store or an atomic's method whose result is unused: the operation. */
  public int update = NO_UPDATE;

  /** The field is static and final, so reading it is no access. */
  public boolean constant;

  /** The instructions since the previous probe. */
  public int weight;

  /** For a record's generated method: the fields that it uses. */
  public String @Nullable [] components;

  /** It ran inside a traced section. */
  public boolean ran;

  /** For a modelled call: about the least that it has taken of late, or 0. */
  int fastestNanos;

  @Nullable Field field;
  @Nullable Callee callees;

  public Code(int id, String methodName, int method, int line) {
    this.id = id;
    this.methodName = methodName;
    this.method = method;
    this.line = line;
  }
}
