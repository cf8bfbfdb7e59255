package dev.perfplay.agent.probe.dry;

import org.objectweb.asm.Opcodes;

/** The instructions that compute on the stack's numbers. */
final class Arithmetic {
  private Arithmetic() {}

  static void execute(Frame frame, int opcode) {
    if (opcode >= Opcodes.LCMP) {
      compare(frame, opcode);
    } else if (opcode >= Opcodes.I2L) {
      convert(frame, opcode);
    } else if (opcode >= Opcodes.INEG && opcode <= Opcodes.DNEG) {
      negate(frame, opcode);
    } else {
      // Opcodes go round by type: int, long, float and double, and from the shifts on int and long.
      switch (opcode % (opcode < Opcodes.ISHL ? 4 : 2)) {
        case 0 -> onInts(frame, opcode);
        case 1 -> onLongs(frame, opcode);
        case 2 -> {
          // Rounding twice is exact here: a double has more than twice a float's digits.
          float right = frame.popFloat();
          frame.pushFloat((float) onDoubles(opcode + 1, frame.popFloat(), right));
        }
        default -> {
          double right = frame.popDouble();
          frame.pushDouble(onDoubles(opcode, frame.popDouble(), right));
        }
      }
    }
  }

  private static void onInts(Frame frame, int opcode) {
    int right = frame.popInt();
    int left = frame.popInt();
    frame.pushInt(
        switch (opcode) {
          case Opcodes.IADD -> left + right;
          case Opcodes.ISUB -> left - right;
          case Opcodes.IMUL -> left * right;
          case Opcodes.IDIV -> left / right;
          case Opcodes.IREM -> left % right;
          case Opcodes.ISHL -> left << right;
          case Opcodes.ISHR -> left >> right;
          case Opcodes.IUSHR -> left >>> right;
          case Opcodes.IAND -> left & right;
          case Opcodes.IOR -> left | right;
          default -> left ^ right;
        });
  }

  private static void onLongs(Frame frame, int opcode) {
    boolean shifts = opcode >= Opcodes.LSHL && opcode <= Opcodes.LUSHR;
    long right = shifts ? frame.popInt() : frame.popLong();
    long left = frame.popLong();
    frame.pushLong(
        switch (opcode) {
          case Opcodes.LADD -> left + right;
          case Opcodes.LSUB -> left - right;
          case Opcodes.LMUL -> left * right;
          case Opcodes.LDIV -> left / right;
          case Opcodes.LREM -> left % right;
          case Opcodes.LSHL -> left << right;
          case Opcodes.LSHR -> left >> right;
          case Opcodes.LUSHR -> left >>> right;
          case Opcodes.LAND -> left & right;
          case Opcodes.LOR -> left | right;
          default -> left ^ right;
        });
  }

  private static double onDoubles(int opcode, double left, double right) {
    return switch (opcode) {
      case Opcodes.DADD -> left + right;
      case Opcodes.DSUB -> left - right;
      case Opcodes.DMUL -> left * right;
      case Opcodes.DDIV -> left / right;
      default -> left % right;
    };
  }

  private static void negate(Frame frame, int opcode) {
    switch (opcode) {
      case Opcodes.INEG -> frame.pushInt(-frame.popInt());
      case Opcodes.LNEG -> frame.pushLong(-frame.popLong());
      case Opcodes.FNEG -> frame.pushFloat(-frame.popFloat());
      default -> frame.pushDouble(-frame.popDouble());
    }
  }

  private static void convert(Frame frame, int opcode) {
    switch (opcode) {
      case Opcodes.I2L -> frame.pushLong(frame.popInt());
      case Opcodes.I2F -> frame.pushFloat((float) frame.popInt());
      case Opcodes.I2D -> frame.pushDouble(frame.popInt());
      case Opcodes.L2I -> frame.pushInt((int) frame.popLong());
      case Opcodes.L2F -> frame.pushFloat((float) frame.popLong());
      case Opcodes.L2D -> frame.pushDouble((double) frame.popLong());
      case Opcodes.F2I -> frame.pushInt((int) frame.popFloat());
      case Opcodes.F2L -> frame.pushLong((long) frame.popFloat());
      case Opcodes.F2D -> frame.pushDouble(frame.popFloat());
      case Opcodes.D2I -> frame.pushInt((int) frame.popDouble());
      case Opcodes.D2L -> frame.pushLong((long) frame.popDouble());
      case Opcodes.D2F -> frame.pushFloat((float) frame.popDouble());
      case Opcodes.I2B -> frame.pushInt((byte) frame.popInt());
      case Opcodes.I2C -> frame.pushInt((char) frame.popInt());
      default -> frame.pushInt((short) frame.popInt());
    }
  }

  private static void compare(Frame frame, int opcode) {
    if (opcode == Opcodes.LCMP) {
      long right = frame.popLong();
      frame.pushInt(Long.signum(Long.compare(frame.popLong(), right)));
      return;
    }
    boolean narrow = opcode <= Opcodes.FCMPG;
    double right = narrow ? frame.popFloat() : frame.popDouble();
    double left = narrow ? frame.popFloat() : frame.popDouble();
    int unordered = opcode == Opcodes.FCMPG || opcode == Opcodes.DCMPG ? 1 : -1;
    frame.pushInt(left < right ? -1 : left > right ? 1 : left == right ? 0 : unordered);
  }
}
