package dev.perfplay.agent.drop;

import dev.perfplay.agent.probe.DroppedLocks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Drops a lock for some objects only. The method gets a second copy of its code without the lock,
 * and each acquire jumps to the copy that suits its object. A branch around the acquire alone would
 * unbalance the monitors, and the JIT would not compile the method.
 */
final class LockFreeTwin {
  private static final String GATE = Type.getInternalName(DroppedLocks.class);

  private LockFreeTwin() {}

  static void add(String owner, MethodNode method, List<Region> regions) throws CannotDrop {
    InsnList code = method.instructions;
    List<Region> outermost =
        regions.stream()
            .filter(inner -> regions.stream().noneMatch(outer -> encloses(outer, inner, code)))
            .toList();
    List<FrameNode> frames = new ArrayList<>();
    for (Region region : outermost) {
      if (!region.hasLockOnTop()) {
        throw new CannotDrop(method.name, "takes its lock with a timeout");
      }
      frames.add(frameAt(region.acquire(), owner, method));
    }
    Map<AbstractInsnNode, AbstractInsnNode> copies = appendCopy(owner, method);
    for (int i = 0; i < outermost.size(); i++) {
      Region region = outermost.get(i);
      int local = region.monitorLocal();
      LabelNode locked = new LabelNode();
      LabelNode free = new LabelNode();
      code.insertBefore(region.acquire(), choice(Opcodes.IFNE, free, locked, frames.get(i)));
      if (local >= 0) {
        // Past a jump, HotSpot no longer sees that the local holds the object on the stack.
        code.insertBefore(region.acquire(), new InsnNode(Opcodes.POP));
        code.insertBefore(region.acquire(), new VarInsnNode(Opcodes.ALOAD, local));
      }
      code.insertBefore(
          region.in(copies).acquire(), choice(Opcodes.IFEQ, locked, free, frames.get(i)));
    }
    regions.forEach(region -> region.in(copies).drop(code));
  }

  private static boolean encloses(Region outer, Region inner, InsnList code) {
    int at = code.indexOf(inner.acquire());
    return code.indexOf(outer.acquire()) < at
        && at < code.indexOf(outer.releases().get(outer.releases().size() - 1));
  }

  /** lock → lock, in this copy of the code or in the other. */
  private static InsnList choice(int jump, LabelNode other, LabelNode here, FrameNode frame) {
    InsnList choice = new InsnList();
    choice.add(new InsnNode(Opcodes.DUP));
    choice.add(new MethodInsnNode(Opcodes.INVOKESTATIC, GATE, "drops", "(Ljava/lang/Object;)Z"));
    choice.add(new JumpInsnNode(jump, other));
    choice.add(here);
    choice.add(frame.clone(Map.of()));
    return choice;
  }

  private static Map<AbstractInsnNode, AbstractInsnNode> appendCopy(
      String owner, MethodNode method) {
    AbstractInsnNode[] original = method.instructions.toArray();
    Map<LabelNode, LabelNode> labels = new HashMap<>();
    for (AbstractInsnNode instruction : original) {
      if (instruction instanceof LabelNode label) {
        labels.put(label, new LabelNode());
      }
    }
    if (!startsWithFrame(method)) {
      // Nothing runs into the copy's start, but the verifier still wants a frame there.
      method.instructions.add(frameAt(method.instructions.getFirst(), owner, method));
    }
    Map<AbstractInsnNode, AbstractInsnNode> copies = new HashMap<>();
    for (AbstractInsnNode instruction : original) {
      AbstractInsnNode copy = instruction.clone(labels);
      copies.put(instruction, copy);
      method.instructions.add(copy);
    }
    for (TryCatchBlockNode block : List.copyOf(method.tryCatchBlocks)) {
      method.tryCatchBlocks.add(
          new TryCatchBlockNode(
              labels.get(block.start),
              labels.get(block.end),
              labels.get(block.handler),
              block.type));
    }
    return copies;
  }

  private static boolean startsWithFrame(MethodNode method) {
    AbstractInsnNode first = method.instructions.getFirst();
    while (first.getOpcode() < 0 && !(first instanceof FrameNode)) {
      first = first.getNext();
    }
    return first instanceof FrameNode;
  }

  private static FrameNode frameAt(AbstractInsnNode place, String owner, MethodNode method) {
    AnalyzerAdapter state =
        new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
    for (AbstractInsnNode at = method.instructions.getFirst(); at != place; at = at.getNext()) {
      at.accept(state);
    }
    Object[] locals = compact(state.locals);
    Object[] stack = compact(state.stack);
    return new FrameNode(Opcodes.F_NEW, locals.length, locals, stack.length, stack);
  }

  /** A frame gives a long or a double one entry, where the analyser gives it two. */
  private static Object[] compact(List<Object> slots) {
    List<Object> types = new ArrayList<>();
    boolean secondHalf = false;
    for (Object slot : slots) {
      if (!secondHalf) {
        types.add(slot);
      }
      secondHalf = Opcodes.LONG.equals(slot) || Opcodes.DOUBLE.equals(slot);
    }
    return types.toArray();
  }
}
