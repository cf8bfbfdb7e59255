package dev.perfplay.agent.drop;

import dev.perfplay.agent.instrument.MethodToBlock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds a finding's sites in one class, and rewrites the class once. */
final class ClassDrop {
  private final ClassNode owner = new ClassNode();
  private final boolean platform;
  private final Set<MethodNode> synchronizedMethods = new LinkedHashSet<>();
  private final Map<MethodNode, Set<AbstractInsnNode>> acquires = new LinkedHashMap<>();

  ClassDrop(byte[] bytes, List<DropPlan.Target> targets) throws CannotDrop {
    new ClassReader(bytes).accept(owner, ClassReader.EXPAND_FRAMES);
    platform = targets.get(0).platform();
    for (DropPlan.Target target : targets) {
      boolean found = false;
      for (MethodNode method : owner.methods) {
        found |= method.name.equals(target.method()) && find(method, target.line());
      }
      if (!found) {
        throw new CannotDrop(
            target.method(),
            "takes no lock that can be dropped at line " + target.line() + "; has it changed?");
      }
    }
  }

  private boolean find(MethodNode method, int wanted) {
    int line = 0;
    boolean spansLine = wanted == 0;
    boolean found = false;
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof LineNumberNode number) {
        line = number.line;
        spansLine |= line == wanted;
      } else if ((wanted == 0 || line == wanted) && Region.isAcquire(instruction)) {
        acquiresOf(method).add(instruction);
        found = true;
      }
    }
    int modifiers = method.access & (Opcodes.ACC_SYNCHRONIZED | Opcodes.ACC_NATIVE);
    if (!found && spansLine && modifiers == Opcodes.ACC_SYNCHRONIZED) {
      synchronizedMethods.add(method);
      found = true;
    }
    return found;
  }

  boolean hasSynchronizedMethod() {
    return !synchronizedMethods.isEmpty();
  }

  /** The class with all its locks, and synchronized blocks in place of the finding's methods. */
  byte[] withBlocksForMethods() {
    for (MethodNode method : synchronizedMethods) {
      MethodToBlock.convert(owner, method);
    }
    return write();
  }

  byte[] withoutLocks() throws CannotDrop {
    for (MethodNode method : synchronizedMethods) {
      if (platform) {
        acquiresOf(method).add(MethodToBlock.convert(owner, method));
      } else {
        method.access &= ~Opcodes.ACC_SYNCHRONIZED;
      }
    }
    for (Map.Entry<MethodNode, Set<AbstractInsnNode>> entry : acquires.entrySet()) {
      MethodNode method = entry.getKey();
      List<Region> regions = new ArrayList<>();
      for (AbstractInsnNode acquire : entry.getValue()) {
        regions.add(Region.startingAt(acquire, method.name));
      }
      if (platform) {
        LockFreeTwin.add(owner.name, method, regions);
      } else {
        regions.forEach(region -> region.drop(method.instructions));
      }
    }
    return write();
  }

  private Set<AbstractInsnNode> acquiresOf(MethodNode method) {
    return acquires.computeIfAbsent(method, unused -> new LinkedHashSet<>());
  }

  private byte[] write() {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    owner.accept(writer);
    return writer.toByteArray();
  }
}
