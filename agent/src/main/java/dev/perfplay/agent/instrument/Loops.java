package dev.perfplay.agent.instrument;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Loops matter because a frame that is in one keeps the code that it began with. */
final class Loops {
  private Loops() {}

  /** Whether a method of this name has a loop inside a loop, and so may do its own heavy work. */
  static boolean areNested(byte[] classFile, String methodName) {
    return areNested(named(classFile, methodName));
  }

  /** The same for any method of the class. */
  static boolean areNested(byte[] classFile) {
    return areNested(methods(classFile));
  }

  private static boolean areNested(List<MethodNode> methods) {
    for (MethodNode method : methods) {
      List<int[]> loops = Bytecode.loops(method);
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

  /** Whether a method of this name has a {@code synchronized} block inside a loop. */
  static boolean holdMonitor(byte[] classFile, String methodName) {
    for (MethodNode method : named(classFile, methodName)) {
      if (lockInside(method, false)) {
        return true;
      }
    }
    return false;
  }

  private static List<MethodNode> methods(byte[] classFile) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    return type.methods;
  }

  private static List<MethodNode> named(byte[] classFile, String methodName) {
    List<MethodNode> named = new ArrayList<>();
    for (MethodNode method : methods(classFile)) {
      if (method.name.equals(methodName)) {
        named.add(method);
      }
    }
    return named;
  }

  static boolean any(ClassNode type) {
    for (MethodNode method : type.methods) {
      if (!Bytecode.loops(method).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  static boolean lockInside(MethodNode method, boolean explicitToo) {
    for (int[] loop : Bytecode.loops(method)) {
      for (int i = loop[0]; i < loop[1]; i++) {
        AbstractInsnNode node = method.instructions.get(i);
        if (node.getOpcode() == Opcodes.MONITORENTER
            || (explicitToo
                && node instanceof MethodInsnNode call
                && BlockingCalls.isAcquire(call.name, call.desc))) {
          return true;
        }
      }
    }
    return false;
  }
}
