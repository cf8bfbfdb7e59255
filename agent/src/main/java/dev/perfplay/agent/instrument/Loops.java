package dev.perfplay.agent.instrument;

import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Loops matter because a frame that is in one keeps the code that it began with. */
public final class Loops {
  private Loops() {}

  /** Whether a method of this name has a loop inside a loop, and so may do its own heavy work. */
  public static boolean areNested(byte[] classFile, String methodName) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    for (MethodNode method : type.methods) {
      List<int[]> loops = method.name.equals(methodName) ? Bytecode.loops(method) : List.of();
      for (int[] outer : loops) {
        for (int[] inner : loops) {
          if (outer[0] < inner[0] && inner[1] < outer[1]) {
            return true;
          }
        }
      }
    }
    return false;
  }

  static boolean any(ClassNode type) {
    for (MethodNode method : type.methods) {
      if (!Bytecode.loops(method).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  static boolean lockInside(MethodNode method) {
    for (int[] loop : Bytecode.loops(method)) {
      for (int i = loop[0]; i < loop[1]; i++) {
        AbstractInsnNode node = method.instructions.get(i);
        if (node.getOpcode() == Opcodes.MONITORENTER
            || (node instanceof MethodInsnNode call
                && BlockingCalls.isAcquire(call.name, call.desc))) {
          return true;
        }
      }
    }
    return false;
  }
}
