package dev.perfplay.agent.instrument;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** The one rewriting that the drop mode shares with the recorder. */
public final class MethodToBlock {
  private MethodToBlock() {}

  /** Turns a synchronized method with expanded frames into a block, and gives its monitorenter. */
  public static AbstractInsnNode convert(ClassNode owner, MethodNode method) {
    SynchronizedMethods.toBlock(new Editor(owner, method));
    AbstractInsnNode acquire = method.instructions.getFirst();
    while (acquire.getOpcode() != Opcodes.MONITORENTER) {
      acquire = acquire.getNext();
    }
    return acquire;
  }
}
