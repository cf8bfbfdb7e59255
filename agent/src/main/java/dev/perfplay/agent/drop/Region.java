package dev.perfplay.agent.drop;

import dev.perfplay.agent.instrument.BlockingCalls;
import dev.perfplay.agent.instrument.Bytecode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * An acquire and its releases: those that follow it in the method and name the lock in the same
 * way, up to the next acquire that does.
 */
record Region(AbstractInsnNode acquire, List<AbstractInsnNode> releases) {
  private static final Set<String> RELEASES =
      Set.of("unlock()V", "unlock(J)V", "unlockRead(J)V", "unlockWrite(J)V");

  static boolean isAcquire(AbstractInsnNode instruction) {
    return instruction.getOpcode() == Opcodes.MONITORENTER
        || calls(instruction, BlockingCalls.PLAIN_ACQUIRES);
  }

  private static boolean isRelease(AbstractInsnNode instruction) {
    return instruction.getOpcode() == Opcodes.MONITOREXIT || calls(instruction, RELEASES);
  }

  private static boolean calls(AbstractInsnNode instruction, Set<String> methods) {
    return instruction instanceof MethodInsnNode call
        && call.getOpcode() != Opcodes.INVOKESTATIC
        && methods.contains(call.name + call.desc);
  }

  static Region startingAt(AbstractInsnNode acquire, String method) throws CannotDrop {
    String lock = lockOf(acquire);
    if (lock == null) {
      throw new CannotDrop(method, "names its lock in a way that cannot be followed");
    }
    List<AbstractInsnNode> releases = new ArrayList<>();
    for (AbstractInsnNode next = acquire.getNext(); next != null; next = next.getNext()) {
      if (isAcquire(next) && lock.equals(lockOf(next))) {
        break;
      }
      if (isRelease(next) && lock.equals(lockOf(next))) {
        releases.add(next);
      }
    }
    if (releases.isEmpty()) {
      throw new CannotDrop(method, "leaves the release of its lock to another method");
    }
    return new Region(acquire, releases);
  }

  /** The same region in a copy of the method. */
  Region in(Map<AbstractInsnNode, AbstractInsnNode> copies) {
    return new Region(
        copies.getOrDefault(acquire, acquire),
        releases.stream().map(release -> copies.getOrDefault(release, release)).toList());
  }

  /** Whether the lock is on top of the operand stack at the acquire. */
  boolean hasLockOnTop() {
    return arguments(acquire).length == 0;
  }

  /** The local that holds the monitor's object, or -1. */
  int monitorLocal() {
    boolean monitor = acquire.getOpcode() == Opcodes.MONITORENTER;
    return monitor && Bytecode.previous(acquire) instanceof VarInsnNode local ? local.var : -1;
  }

  void drop(InsnList code) {
    skip(acquire, code);
    releases.forEach(release -> skip(release, code));
  }

  /** lock, arguments → nothing, or the 1 that is both a success and a stamp. */
  private static void skip(AbstractInsnNode instruction, InsnList code) {
    Type[] arguments = arguments(instruction);
    for (int i = arguments.length - 1; i >= 0; i--) {
      int pop = arguments[i].getSize() == 2 ? Opcodes.POP2 : Opcodes.POP;
      code.insertBefore(instruction, new InsnNode(pop));
    }
    code.insertBefore(instruction, new InsnNode(Opcodes.POP));
    if (instruction instanceof MethodInsnNode call && !call.desc.endsWith("V")) {
      int one = call.desc.endsWith("J") ? Opcodes.LCONST_1 : Opcodes.ICONST_1;
      code.insertBefore(instruction, new InsnNode(one));
    }
    code.remove(instruction);
  }

  private static Type[] arguments(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        ? Type.getArgumentTypes(call.desc)
        : new Type[0];
  }

  /** The lock's expression as text, if it and any arguments are simple ones. */
  private static @Nullable String lockOf(AbstractInsnNode instruction) {
    AbstractInsnNode last = Bytecode.previous(instruction);
    for (int i = arguments(instruction).length; i > 0; i--) {
      while (last != null && takesOneValue(last)) {
        last = Bytecode.previous(last);
      }
      last = last == null ? null : Bytecode.previous(last);
    }
    String expression = expression(last);
    return expression == null || instruction instanceof MethodInsnNode
        ? expression
        : "monitor " + expression;
  }

  private static @Nullable String expression(@Nullable AbstractInsnNode last) {
    if (last instanceof VarInsnNode local) {
      // javac's DUP, ASTORE before a monitorenter leaves the same value as an ALOAD.
      return "local " + local.var;
    }
    if (last == null) {
      return null;
    }
    String name = "";
    if (last instanceof FieldInsnNode field) {
      name = field.name;
    } else if (last instanceof MethodInsnNode call) {
      name = call.name;
    }
    if (last.getOpcode() == Opcodes.AALOAD) {
      AbstractInsnNode index = Bytecode.previous(last);
      String array = index instanceof VarInsnNode ? expression(Bytecode.previous(index)) : null;
      return array == null ? null : array + "[" + expression(index) + "]";
    }
    if (takesOneValue(last)) {
      String holder = expression(Bytecode.previous(last));
      return holder == null ? null : holder + "." + name;
    }
    return name.isEmpty() || arguments(last).length > 0 ? null : name;
  }

  private static boolean takesOneValue(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return arguments(call).length == (call.getOpcode() == Opcodes.INVOKESTATIC ? 1 : 0);
    }
    int opcode = instruction.getOpcode();
    return opcode == Opcodes.GETFIELD || opcode == Opcodes.CHECKCAST || opcode == Opcodes.I2L;
  }
}
