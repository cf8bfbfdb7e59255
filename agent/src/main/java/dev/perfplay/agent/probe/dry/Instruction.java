package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Code;
import org.jspecify.annotations.Nullable;

/** One instruction, decoded, and what running it has linked it to. Threads race to link it. */
public final class Instruction {
  // In place of the JVM's opcodes for constants, which all become one of these.
  public static final int PUSH = 200;
  public static final int PUSH_WIDE = 201;
  public static final int PUSH_TEXT = 202;
  public static final int PUSH_CLASS = 203;

  /** An {@code invokedynamic} that amounts to calling {@link #bridge}. */
  public static final int CALL_BRIDGE = 204;

  /** One that makes a lambda, whose method is {@link #bridge}. */
  public static final int MAKE_LAMBDA = 205;

  public static final int UNSUPPORTED = 206;

  private static final int[] NONE = {};

  public final int opcode;

  /** A slot of the frame, a jump's target, or how many slots a call or a new array takes. */
  public int operand;

  /** A constant's bits, or an increment. */
  public long number;

  /** A string constant, or a class's name as {@link Class#getName} gives it. */
  public String text = "";

  /** A switch's keys, ascending, and their targets. Its default is the {@link #operand}. */
  public int[] keys = NONE;

  public int[] targets = NONE;

  /** Present for an access or a call. */
  public @Nullable Code code;

  /** It reads the old value of an update, which is recorded as a whole at its store. */
  public boolean beginsUpdate;

  /** It combines that value with the top of the stack. */
  public boolean takesOperand;

  public @Nullable Body bridge;

  /** Of the lambda that it makes. */
  public boolean serializable;

  @Nullable Class<?> type;
  @Nullable String constant;
  @Nullable FieldLink field;
  @Nullable Target targetsSeen;
  RawCalls.@Nullable Variable variable;

  public Instruction(int opcode) {
    this.opcode = opcode;
  }

  Code code() {
    if (code == null) {
      throw Stop.atFault();
    }
    return code;
  }

  Body bridge() {
    if (bridge == null) {
      throw Stop.atFault();
    }
    return bridge;
  }
}
