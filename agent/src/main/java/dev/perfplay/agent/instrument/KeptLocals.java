package dev.perfplay.agent.instrument;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The first objects that a section takes from its frame, such as a key made just before it. A
 * compiled frame shows null for one that is in pieces. These are passed to the site's probe, so
 * that after an unfolding their nulls can be believed, even in a frame that stayed compiled.
 */
final class KeptLocals {
  static final String PARAMETERS = "Ljava/lang/Object;Ljava/lang/Object;";

  private static final int MOST = 2;
  private static final int LONGEST_SEARCH = 200;

  private KeptLocals() {}

  /**
   * Each is loaded on some path from the node with no store before it, so the verifier knows it for
   * a reference there.
   */
  static List<Integer> from(Editor editor, AbstractInsnNode start) {
    List<Integer> kept = new ArrayList<>();
    BitSet ruledOut = new BitSet();
    ruledOut.set(0, !editor.isStatic());
    Set<AbstractInsnNode> seen = new HashSet<>();
    Deque<AbstractInsnNode> paths = new ArrayDeque<>();
    paths.add(start);
    int innerLocks = 0;
    while (!paths.isEmpty()) {
      for (AbstractInsnNode node = paths.pop();
          node != null && kept.size() < MOST && seen.size() < LONGEST_SEARCH && seen.add(node);
          node = goesOn(node) ? node.getNext() : null) {
        if (releases(node) && innerLocks == 0) {
          break;
        } else if (releases(node) || (node != start && acquires(node))) {
          innerLocks += releases(node) ? -1 : 1;
        } else if (node instanceof JumpInsnNode jump && jump.getOpcode() != Opcodes.JSR) {
          paths.add(jump.label);
        } else if (node instanceof VarInsnNode local && !ruledOut.get(local.var)) {
          ruledOut.set(local.var);
          if (local.var < editor.method.maxLocals && loadsData(local)) {
            kept.add(local.var);
          }
        }
      }
    }
    return kept;
  }

  static Bytecode load(Bytecode code, List<Integer> kept) {
    for (int i = 0; i < MOST; i++) {
      if (i < kept.size()) {
        code.load(kept.get(i));
      } else {
        code.op(Opcodes.ACONST_NULL);
      }
    }
    return code;
  }

  private static boolean loadsData(VarInsnNode local) {
    AbstractInsnNode user = Bytecode.next(local);
    return local.getOpcode() == Opcodes.ALOAD && user != null && !releases(user);
  }

  private static boolean goesOn(AbstractInsnNode node) {
    int opcode = node.getOpcode();
    return (opcode < Opcodes.GOTO || opcode > Opcodes.RETURN) && opcode != Opcodes.ATHROW;
  }

  private static boolean acquires(AbstractInsnNode node) {
    return node.getOpcode() == Opcodes.MONITORENTER
        || (node instanceof MethodInsnNode call && BlockingCalls.isAcquire(call.name, call.desc));
  }

  private static boolean releases(AbstractInsnNode node) {
    return node.getOpcode() == Opcodes.MONITOREXIT
        || (node instanceof MethodInsnNode call && call.name.startsWith("unlock"));
  }
}
