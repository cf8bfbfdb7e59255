package dev.perfplay.agent.probe.dry;

import java.util.Arrays;
import org.objectweb.asm.Opcodes;

/** The instructions that move values within a frame, or jump. */
final class Moves {
  private Moves() {}

  static void local(Frame frame, Instruction instruction) {
    int slot = instruction.operand;
    switch (instruction.opcode) {
      case Opcodes.ILOAD, Opcodes.FLOAD -> frame.pushInt((int) frame.numbers[slot]);
      case Opcodes.LLOAD, Opcodes.DLOAD -> frame.pushLong(frame.numbers[slot + 1]);
      case Opcodes.ALOAD -> {
        if (frame.references[slot] == Frame.HIDDEN) {
          throw Stop.atHiddenVariable();
        }
        frame.pushReference(frame.references[slot]);
      }
      case Opcodes.ISTORE, Opcodes.FSTORE -> frame.numbers[slot] = frame.popInt();
      case Opcodes.LSTORE, Opcodes.DSTORE -> frame.numbers[slot + 1] = frame.popLong();
      case Opcodes.ASTORE -> frame.references[slot] = frame.popReference();
      default -> frame.numbers[slot] = (int) (frame.numbers[slot] + instruction.number);
    }
  }

  static void stack(Frame frame, int opcode) {
    switch (opcode) {
      case Opcodes.POP -> frame.drop(1);
      case Opcodes.POP2 -> frame.drop(2);
      case Opcodes.DUP -> duplicate(frame, 1, 0);
      case Opcodes.DUP_X1 -> duplicate(frame, 1, 1);
      case Opcodes.DUP_X2 -> duplicate(frame, 1, 2);
      case Opcodes.DUP2 -> duplicate(frame, 2, 0);
      case Opcodes.DUP2_X1 -> duplicate(frame, 2, 1);
      case Opcodes.DUP2_X2 -> duplicate(frame, 2, 2);
      default -> {
        duplicate(frame, 1, 1);
        frame.drop(1);
      }
    }
  }

  /** Puts a copy of the top slots beneath those that it skips. */
  private static void duplicate(Frame frame, int count, int skipped) {
    int bottom = frame.top - count - skipped;
    for (int slot = frame.top - 1; slot >= bottom; slot--) {
      frame.copy(slot, frame, slot + count, 1);
    }
    if (skipped > 0) {
      frame.copy(frame.top, frame, bottom, count);
    }
    frame.top += count;
  }

  static void jump(Frame frame, Instruction instruction) {
    int opcode = instruction.opcode;
    if (opcode == Opcodes.TABLESWITCH || opcode == Opcodes.LOOKUPSWITCH) {
      frame.next = chosen(instruction, frame.popInt());
    } else if (opcode == Opcodes.RET) {
      // A subroutine that was entered before the section has no address here.
      if (!(frame.references[instruction.operand] instanceof Integer address)) {
        throw Stop.atFault();
      }
      frame.next = address;
    } else if (isTaken(frame, opcode)) {
      frame.next = instruction.operand;
    }
  }

  private static boolean isTaken(Frame frame, int opcode) {
    switch (opcode) {
      case Opcodes.GOTO -> {
        return true;
      }
      case Opcodes.JSR -> {
        frame.pushReference(frame.next);
        return true;
      }
      case Opcodes.IFNULL, Opcodes.IFNONNULL -> {
        return (frame.popReference() == null) == (opcode == Opcodes.IFNULL);
      }
      case Opcodes.IF_ACMPEQ, Opcodes.IF_ACMPNE -> {
        Object right = frame.popReference();
        return (frame.popReference() == right) == (opcode == Opcodes.IF_ACMPEQ);
      }
      default -> {
        int right = opcode >= Opcodes.IF_ICMPEQ ? frame.popInt() : 0;
        return compares(opcode, frame.popInt(), right);
      }
    }
  }

  private static boolean compares(int opcode, int left, int right) {
    return switch (opcode) {
      case Opcodes.IFEQ, Opcodes.IF_ICMPEQ -> left == right;
      case Opcodes.IFNE, Opcodes.IF_ICMPNE -> left != right;
      case Opcodes.IFLT, Opcodes.IF_ICMPLT -> left < right;
      case Opcodes.IFGE, Opcodes.IF_ICMPGE -> left >= right;
      case Opcodes.IFGT, Opcodes.IF_ICMPGT -> left > right;
      default -> left <= right;
    };
  }

  private static int chosen(Instruction choice, int key) {
    int found = Arrays.binarySearch(choice.keys, key);
    return found < 0 ? choice.operand : choice.targets[found];
  }
}
