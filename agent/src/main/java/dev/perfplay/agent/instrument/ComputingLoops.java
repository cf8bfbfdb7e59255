package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.AccessProbes;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Loops that touch no memory and call nothing. They count their steps in a local and report once,
 * since a probe in each round would slow them tenfold.
 */
final class ComputingLoops {
  private record Loop(AbstractInsnNode jump, AbstractInsnNode exit, int steps) {}

  private final Editor editor;
  private final List<Loop> loops = new ArrayList<>();

  /** Finds them, before any probe is added. */
  ComputingLoops(Editor editor) {
    this.editor = editor;
    for (int[] loop : Bytecode.loops(editor.method)) {
      AbstractInsnNode jump = editor.code.get(loop[1]);
      AbstractInsnNode exit = Bytecode.next(jump);
      int steps = steps(loop[0], loop[1]);
      if (steps > 0
          && exit != null
          && exit.getOpcode() != Opcodes.NEW
          && staysCovered(loop[1], editor.code.indexOf(exit))) {
        loops.add(new Loop(jump, exit, Math.min(steps, Short.MAX_VALUE)));
      }
    }
  }

  boolean endsAt(AbstractInsnNode node) {
    for (Loop loop : loops) {
      if (loop.jump() == node) {
        return true;
      }
    }
    return false;
  }

  void count() {
    if (loops.isEmpty()) {
      return;
    }
    int counter = editor.addLocal(Opcodes.INTEGER);
    for (Loop loop : loops) {
      editor.before(loop.jump(), new Bytecode().add(new IincInsnNode(counter, loop.steps())));
      Bytecode report =
          new Bytecode()
              .add(new VarInsnNode(Opcodes.ILOAD, counter))
              .call(AccessProbes.class, "computed", "(I)V");
      // Ahead of any probes that the instruction after the loop has been given.
      AbstractInsnNode first = Bytecode.next(loop.jump());
      editor.before(first == null ? loop.exit() : first, clear(report, counter));
    }
    editor.prepend(clear(new Bytecode(), counter));
  }

  private static Bytecode clear(Bytecode code, int counter) {
    return code.op(Opcodes.ICONST_0).add(new VarInsnNode(Opcodes.ISTORE, counter));
  }

  /** The instructions in the loop, or 0 if any of them gets a probe. */
  private int steps(int from, int to) {
    int steps = 0;
    for (int i = from; i <= to; i++) {
      int opcode = editor.code.get(i).getOpcode();
      if (Bytecode.isElementAccess(opcode)
          || (opcode >= Opcodes.GETSTATIC && opcode <= Opcodes.MULTIANEWARRAY)) {
        return 0;
      }
      steps += opcode < 0 ? 0 : 1;
    }
    return steps;
  }

  /** A call that no handler covers, with a monitor held, would keep the JIT from the method. */
  private boolean staysCovered(int jump, int exit) {
    for (TryCatchBlockNode range : editor.method.tryCatchBlocks) {
      int end = editor.code.indexOf(range.end);
      if ((editor.code.indexOf(range.start) < jump && jump < end && end < exit)
          || Bytecode.next(range.handler) == editor.code.get(exit)) {
        return false;
      }
    }
    return true;
  }
}
