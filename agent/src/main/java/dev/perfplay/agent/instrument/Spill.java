package dev.perfplay.agent.instrument;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Moves a call's arguments into locals, to reach them and the receiver below them. */
final class Spill {
  final Type[] types;
  final int[] locals;

  Spill(Editor editor, String descriptor) {
    types = Type.getArgumentTypes(descriptor);
    locals = new int[types.length];
    int next = editor.firstTemporary();
    for (int i = 0; i < types.length; i++) {
      locals[i] = next;
      next += types[i].getSize();
    }
  }

  void store(Bytecode code) {
    for (int i = types.length - 1; i >= 0; i--) {
      code.store(types[i], locals[i]);
    }
  }

  /** Puts them back, and clears the locals, which would keep garbage alive in the interpreter. */
  void reload(Bytecode code) {
    for (int i = 0; i < types.length; i++) {
      code.load(types[i], locals[i]);
      if (Bytecode.isReference(types[i])) {
        code.op(Opcodes.ACONST_NULL).store(locals[i]);
      }
    }
  }
}
