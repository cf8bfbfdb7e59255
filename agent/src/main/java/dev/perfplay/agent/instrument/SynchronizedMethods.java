package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.MonitorProbes;
import dev.perfplay.agent.probe.Sites;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * A synchronized method has no instruction before its monitor. As its class loads it can become a
 * block; once the class is loaded its modifiers are fixed, and its callers tell when it was asked.
 */
final class SynchronizedMethods {
  private SynchronizedMethods() {}

  static boolean hasBody(MethodNode method) {
    return (method.access & Opcodes.ACC_SYNCHRONIZED) != 0
        && method.instructions.size() > 0
        && !method.name.startsWith("<");
  }

  static int signature(String name, String descriptor) {
    return (name.hashCode() * 31 + descriptor.hashCode()) & (Sites.APPROACHED.length - 1);
  }

  /** Makes the body a block, for {@link MonitorPass} to probe. */
  static void toBlock(Editor editor) {
    editor.method.access &= ~Opcodes.ACC_SYNCHRONIZED;
    int lock = editor.addLocal(Bytecode.OBJECT);
    LabelNode handler = new LabelNode();
    LabelNode start = new LabelNode();
    LabelNode from = start;
    for (AbstractInsnNode exit : returns(editor)) {
      LabelNode released = new LabelNode();
      editor.before(exit, new Bytecode().load(lock).op(Opcodes.MONITOREXIT).add(released));
      from = cover(editor, from, released, exit, handler);
    }
    coverRest(editor, from, handler);
    Bytecode release = new Bytecode().add(handler);
    editor.frame(release, List.of(), 1, List.of(), Bytecode.THROWABLE);
    editor.code.add(release.load(lock).op(Opcodes.MONITOREXIT, Opcodes.ATHROW).list);
    editor.prepend(
        pushLock(editor).op(Opcodes.DUP).store(lock).op(Opcodes.MONITORENTER).add(start));
  }

  /** Probes the method from inside its monitor. */
  static void probeInside(Editor editor, SiteNumbers sites) {
    AbstractInsnNode first = editor.code.getFirst();
    List<Integer> kept = KeptLocals.from(editor, first);
    int site = sites.add(first, null, signature(editor.method.name, editor.method.desc), kept);
    int lock = editor.addLocal(Bytecode.OBJECT);
    int token = editor.addLocal(Bytecode.OBJECT);
    LabelNode handler = new LabelNode();
    LabelNode start = new LabelNode();
    LabelNode from = start;
    for (AbstractInsnNode exit : returns(editor)) {
      LabelNode released = new LabelNode();
      editor.before(exit, MonitorPass.release(new Bytecode().load(lock), token).add(released));
      from = cover(editor, from, released, exit, handler);
    }
    coverRest(editor, from, handler);
    Bytecode release = new Bytecode().add(handler);
    editor.frame(release, List.of(), 2, List.of(), Bytecode.THROWABLE);
    editor.code.add(MonitorPass.release(release.load(lock), token).op(Opcodes.ATHROW).list);
    Bytecode entry =
        KeptLocals.load(pushLock(editor).op(Opcodes.DUP).store(lock).push(site), kept)
            .call(
                MonitorProbes.class,
                "entered",
                "(Ljava/lang/Object;I" + KeptLocals.PARAMETERS + ")Ljava/lang/Object;")
            .store(token)
            .add(start);
    editor.prepend(sites.opened(entry, site));
  }

  private static Bytecode pushLock(Editor editor) {
    if (!editor.isStatic()) {
      return new Bytecode().load(0);
    }
    editor.allowClassConstants();
    return new Bytecode().pushClass(editor.owner.name);
  }

  /** Ends a range before a return, and gives the start of the next. */
  private static LabelNode cover(
      Editor editor, LabelNode from, LabelNode to, AbstractInsnNode exit, LabelNode handler) {
    editor.method.tryCatchBlocks.add(new TryCatchBlockNode(from, to, handler, null));
    LabelNode next = new LabelNode();
    editor.code.insert(exit, next);
    return next;
  }

  private static void coverRest(Editor editor, LabelNode from, LabelNode handler) {
    if (!editor.code.contains(from) || Bytecode.next(from) != null) {
      editor.method.tryCatchBlocks.add(new TryCatchBlockNode(from, handler, handler, null));
    }
  }

  static List<AbstractInsnNode> returns(Editor editor) {
    List<AbstractInsnNode> returns = new ArrayList<>();
    for (AbstractInsnNode node : editor.code) {
      if (Bytecode.isReturn(node)) {
        returns.add(node);
      }
    }
    return returns;
  }
}
