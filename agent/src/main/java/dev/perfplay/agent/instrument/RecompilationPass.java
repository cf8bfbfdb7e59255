package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.Recompilation;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Gives {@link Recompilation}'s call to a method that the JIT compiles worse without a profile. */
final class RecompilationPass {
  private static final int CALL_BYTES = 3;

  /**
   * HotSpot inlines a method up to these sizes: anywhere, where it is warm, and where it is hot.
   */
  private static final int[] INLINING_LIMITS = {6, 35, 325};

  private RecompilationPass() {}

  static void apply(Editor editor) {
    MethodNode method = editor.method;
    if (!method.name.equals("<clinit>") && usesProfile(method) && !wouldCrossLimit(method)) {
      editor.prepend(new Bytecode().call(Recompilation.class, "allow", "()V"));
    }
  }

  private static boolean usesProfile(MethodNode method) {
    for (AbstractInsnNode node : method.instructions) {
      int opcode = node.getOpcode();
      if (node instanceof JumpInsnNode
          || opcode == Opcodes.TABLESWITCH
          || opcode == Opcodes.LOOKUPSWITCH
          || opcode == Opcodes.INVOKEVIRTUAL
          || opcode == Opcodes.INVOKEINTERFACE) {
        return true;
      }
    }
    return false;
  }

  private static boolean wouldCrossLimit(MethodNode method) {
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    method.instructions.accept(size);
    for (int limit : INLINING_LIMITS) {
      // The least size is the true one but for wide constants, which add a byte each.
      if (size.getMinSize() <= limit && size.getMinSize() + CALL_BYTES > limit) {
        return true;
      }
    }
    return false;
  }
}
