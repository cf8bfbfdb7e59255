package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.AccessProbes;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Models;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Describes and numbers the lock sites of one method. */
final class SiteNumbers {
  private final Catalog catalog;
  private final Editor editor;
  private final boolean platform;
  private int ordinal;

  SiteNumbers(Catalog catalog, Editor editor, boolean platform) {
    this.catalog = catalog;
    this.editor = editor;
    this.platform = platform;
  }

  /** A site whose region runs from {@code first} to {@code last}, or to the method's end. */
  int add(
      AbstractInsnNode first, @Nullable AbstractInsnNode last, int signature, List<Integer> kept) {
    int line = Bytecode.line(first);
    line = line == 0 ? editor.firstLine() : line;
    int endLine = line;
    List<Code> region = new ArrayList<>();
    for (AbstractInsnNode node = first; node != null && node != last; node = node.getNext()) {
      Code code = editor.probed.get(node);
      if (node instanceof LineNumberNode number) {
        endLine = Math.max(endLine, number.line);
      } else if (code != null && node != first && isWorthListing(node)) {
        region.add(code);
      }
    }
    MethodNode method = editor.method;
    String file = editor.owner.sourceFile == null ? "" : editor.owner.sourceFile;
    LockSite site =
        new LockSite(
            editor.owner.name.replace('/', '.'),
            method.name,
            file,
            line,
            endLine,
            platform,
            signature,
            region,
            new LockSite.Span(
                method.desc,
                signature < 0 ? editor.originalPosition(first) : -1,
                editor.originalPosition(last),
                kept));
    int id =
        catalog.addSite(
            editor.owner.name + '#' + method.name + method.desc + ordinal++, site, editor.id());
    editor.sites.add(id);
    return id;
  }

  /** Adds the probe by which a frame with access probes begins to trace its section. */
  Bytecode opened(Bytecode code, int site) {
    return editor.hasAccessProbes
        ? code.push(site).call(AccessProbes.class, "opened", "(I)V")
        : code;
  }

  /** Whether the user should hear of it if this instruction of a region never runs. */
  static boolean isWorthListing(AbstractInsnNode node) {
    return mayWrite(node) && !leadsToThrow(node);
  }

  private static boolean mayWrite(AbstractInsnNode node) {
    if (node instanceof MethodInsnNode call) {
      return !call.owner.startsWith("java/util/concurrent/locks/")
          && !call.name.startsWith("unlock")
          && Models.mayWrite(call.owner.replace('/', '.'), call.name, call.desc);
    }
    return Bytecode.isStore(node.getOpcode());
  }

  /** Building an exception is not a path that a user needs to hear about. */
  private static boolean leadsToThrow(AbstractInsnNode from) {
    AbstractInsnNode node = from;
    while (node != null && node.getOpcode() != Opcodes.ATHROW) {
      int opcode = node.getOpcode();
      if (node instanceof JumpInsnNode
          || Bytecode.isReturn(node)
          || opcode == Opcodes.TABLESWITCH
          || opcode == Opcodes.LOOKUPSWITCH) {
        return false;
      }
      node = node.getNext();
    }
    return node != null
        && from instanceof MethodInsnNode
        && Bytecode.line(node) <= Bytecode.line(from) + 1;
  }
}
