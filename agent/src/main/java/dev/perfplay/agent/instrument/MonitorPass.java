package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.MonitorProbes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Probes the {@code synchronized} blocks of a method.
 *
 * <p>The JIT refuses a method in which a call could throw while a monitor is held and no handler
 * releases it. And a handler that covers itself, as javac's does, would loop for ever on a probe
 * that overflows the stack. So a probe runs inside a monitor only under its releasing handler.
 */
final class MonitorPass {
  static final String RELEASE = "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;";

  private record Block(AbstractInsnNode enter, LabelNode handler, int site, List<Integer> kept) {}

  private final Editor editor;
  private final SiteNumbers sites;

  MonitorPass(Editor editor, SiteNumbers sites) {
    this.editor = editor;
    this.sites = sites;
  }

  void apply() {
    List<Block> blocks = new ArrayList<>();
    List<AbstractInsnNode> guardedExits = new ArrayList<>();
    List<AbstractInsnNode> otherExits = new ArrayList<>();
    for (AbstractInsnNode node : editor.code) {
      if (node.getOpcode() == Opcodes.MONITORENTER) {
        LabelNode handler = releasingHandler(node);
        if (handler == null) {
          return;
        }
        List<Integer> kept = KeptLocals.from(editor, node);
        blocks.add(new Block(node, handler, sites.add(node, handler, -1, kept), kept));
      } else if (node.getOpcode() == Opcodes.MONITOREXIT) {
        (isGuarded(node) ? guardedExits : otherExits).add(node);
      }
    }
    if (blocks.isEmpty()) {
      return;
    }
    int token = editor.addLocal(Bytecode.OBJECT);
    for (AbstractInsnNode exit : guardedExits) {
      editor.before(exit, release(new Bytecode().op(Opcodes.DUP), token));
    }
    for (AbstractInsnNode exit : otherExits) {
      probeAfter(exit, token);
    }
    for (Block block : blocks) {
      probeEnter(block, token);
    }
    editor.prepend(new Bytecode().op(Opcodes.ACONST_NULL).store(token));
  }

  /** lock → nothing */
  static Bytecode release(Bytecode code, int token) {
    return code.load(token).call(MonitorProbes.class, "release", RELEASE).store(token);
  }

  private void probeEnter(Block block, int token) {
    // lock → lock
    editor.before(
        block.enter(),
        KeptLocals.load(new Bytecode().op(Opcodes.DUP).push(block.site()).load(token), block.kept())
            .call(
                MonitorProbes.class,
                "request",
                "(Ljava/lang/Object;ILjava/lang/Object;"
                    + KeptLocals.PARAMETERS
                    + ")Ljava/lang/Object;")
            .store(token));
    LabelNode start = new LabelNode();
    LabelNode end = new LabelNode();
    Bytecode acquired =
        new Bytecode()
            .add(start)
            .load(token)
            .call(MonitorProbes.class, "acquired", "(Ljava/lang/Object;)V");
    editor.after(block.enter(), sites.opened(acquired, block.site()).add(end));
    editor.method.tryCatchBlocks.add(0, new TryCatchBlockNode(start, end, block.handler(), null));
  }

  private void probeAfter(AbstractInsnNode exit, int token) {
    LabelNode released = new LabelNode();
    AbstractInsnNode next = Bytecode.next(exit);
    for (TryCatchBlockNode range : editor.method.tryCatchBlocks) {
      if (catchesAll(range) && Bytecode.next(range.end) == next && releases(range.handler, exit)) {
        range.end = released;
      }
    }
    editor.before(exit, new Bytecode().op(Opcodes.DUP));
    editor.after(exit, release(new Bytecode().add(released), token));
  }

  /** The handler of the range that begins straight after the acquire. */
  private @Nullable LabelNode releasingHandler(AbstractInsnNode enter) {
    AbstractInsnNode first = Bytecode.next(enter);
    for (TryCatchBlockNode range : editor.method.tryCatchBlocks) {
      if (catchesAll(range)
          && Bytecode.next(range.start) == first
          && exitOf(range.handler) != null) {
        return range.handler;
      }
    }
    return null;
  }

  private boolean isGuarded(AbstractInsnNode exit) {
    int at = editor.code.indexOf(exit);
    for (TryCatchBlockNode range : editor.method.tryCatchBlocks) {
      if (catchesAll(range)
          && editor.code.indexOf(range.start) < at
          && at < editor.code.indexOf(range.end)) {
        return exitOf(range.handler) != exit && releases(range.handler, exit);
      }
    }
    return false;
  }

  private static boolean catchesAll(TryCatchBlockNode range) {
    return range.type == null || range.type.equals(Bytecode.THROWABLE);
  }

  /** Whether the handler releases the monitor that {@code exit} does. */
  private static boolean releases(LabelNode handler, AbstractInsnNode exit) {
    AbstractInsnNode own = exitOf(handler);
    return own != null
        && Bytecode.previous(own) instanceof VarInsnNode a
        && Bytecode.previous(exit) instanceof VarInsnNode b
        && a.var == b.var;
  }

  /** The release among a handler's first instructions, following an old compiler's subroutine. */
  private static @Nullable AbstractInsnNode exitOf(LabelNode handler) {
    AbstractInsnNode node = Bytecode.next(handler);
    for (int i = 0; node != null && i < 12; i++) {
      if (node.getOpcode() == Opcodes.MONITOREXIT) {
        return node;
      } else if (node.getOpcode() == Opcodes.JSR) {
        node = ((JumpInsnNode) node).label;
      } else if (node instanceof JumpInsnNode
          || node instanceof MethodInsnNode
          || node.getOpcode() == Opcodes.ATHROW) {
        return null;
      }
      node = Bytecode.next(node);
    }
    return null;
  }
}
