package dev.perfplay.agent.instrument;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Makes the form of {@code AccessProbes} whose gate is open. */
final class GateSwitch {
  private GateSwitch() {}

  static byte[] opened(byte[] closed) {
    ClassNode gate = new ClassNode();
    new ClassReader(closed).accept(gate, 0);
    for (MethodNode method : gate.methods) {
      if (method.name.equals("isOpen")) {
        method.instructions = new Bytecode().op(Opcodes.ICONST_1, Opcodes.IRETURN).list;
      }
    }
    ClassWriter writer = new ClassWriter(0);
    gate.accept(writer);
    return writer.toByteArray();
  }
}
