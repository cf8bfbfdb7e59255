package dev.perfplay.agent.instrument;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Builds a run of instructions. */
public final class Bytecode {
  static final String OBJECT = "java/lang/Object";
  static final String THROWABLE = "java/lang/Throwable";

  final InsnList list = new InsnList();

  Bytecode add(AbstractInsnNode node) {
    list.add(node);
    return this;
  }

  Bytecode op(int... opcodes) {
    for (int opcode : opcodes) {
      list.add(new InsnNode(opcode));
    }
    return this;
  }

  Bytecode push(int value) {
    if (value >= -1 && value <= 5) {
      return op(Opcodes.ICONST_0 + value);
    } else if (value == (short) value) {
      return add(new IntInsnNode(value == (byte) value ? Opcodes.BIPUSH : Opcodes.SIPUSH, value));
    }
    return add(new LdcInsnNode(value));
  }

  Bytecode pushClass(String internalName) {
    return add(new LdcInsnNode(Type.getObjectType(internalName)));
  }

  Bytecode load(int local) {
    return add(new VarInsnNode(Opcodes.ALOAD, local));
  }

  Bytecode store(int local) {
    return add(new VarInsnNode(Opcodes.ASTORE, local));
  }

  Bytecode load(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), local));
  }

  Bytecode store(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), local));
  }

  Bytecode jump(int opcode, LabelNode target) {
    return add(new JumpInsnNode(opcode, target));
  }

  Bytecode call(Class<?> owner, String name, String descriptor) {
    return add(
        new MethodInsnNode(
            Opcodes.INVOKESTATIC, Type.getInternalName(owner), name, descriptor, false));
  }

  static boolean isReference(Type type) {
    return type.getSort() >= Type.ARRAY;
  }

  static boolean isElementAccess(int opcode) {
    return (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) || isElementStore(opcode);
  }

  static boolean isElementStore(int opcode) {
    return opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE;
  }

  static boolean isStore(int opcode) {
    return opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC || isElementStore(opcode);
  }

  static boolean isReturn(AbstractInsnNode node) {
    return node.getOpcode() >= Opcodes.IRETURN && node.getOpcode() <= Opcodes.RETURN;
  }

  /** The next real instruction, past labels, lines and frames. */
  static @Nullable AbstractInsnNode next(AbstractInsnNode node) {
    AbstractInsnNode next = node.getNext();
    while (next != null && next.getOpcode() < 0) {
      next = next.getNext();
    }
    return next;
  }

  public static @Nullable AbstractInsnNode previous(AbstractInsnNode node) {
    AbstractInsnNode previous = node.getPrevious();
    while (previous != null && previous.getOpcode() < 0) {
      previous = previous.getPrevious();
    }
    return previous;
  }

  /** The source line of an instruction, or 0. */
  static int line(AbstractInsnNode node) {
    for (AbstractInsnNode at = node; at != null; at = at.getPrevious()) {
      if (at instanceof LineNumberNode line) {
        return line.line;
      }
    }
    return 0;
  }

  /** Each backward jump, as the indices of its target and of itself. */
  static List<int[]> loops(MethodNode method) {
    List<int[]> loops = new ArrayList<>();
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof JumpInsnNode jump && jump.getOpcode() != Opcodes.JSR) {
        int from = method.instructions.indexOf(jump);
        int to = method.instructions.indexOf(jump.label);
        if (to < from) {
          loops.add(new int[] {to, from});
        }
      }
    }
    return loops;
  }
}
