package dev.perfplay.agent.instrument;

import dev.perfplay.trace.UpdateOp;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * A read-modify-write whose result goes nowhere else, such as {@code hits++}. A result that is used
 * has a {@code dup} in the pattern, and so stays a read and a write.
 *
 * @param read the load of the old value
 * @param operation the instruction that combines it with the operand
 */
record Update(AbstractInsnNode read, AbstractInsnNode operation, UpdateOp op, boolean wide) {
  private static final Set<String> ATOMIC_ADDS =
      Set.of(
          "incrementAndGet",
          "getAndIncrement",
          "decrementAndGet",
          "getAndDecrement",
          "addAndGet",
          "getAndAdd");

  private static final Set<String> ADDER_ADDS = Set.of("increment", "decrement", "add");
  private static final String ATOMIC = "java/util/concurrent/atomic/";
  private static final int NOT_SIMPLE = Integer.MIN_VALUE;

  /** The update that this store completes, or null. */
  static @Nullable Update endingAt(AbstractInsnNode store) {
    AbstractInsnNode operation = store.getPrevious();
    boolean narrowed =
        operation != null
            && operation.getOpcode() >= Opcodes.I2B
            && operation.getOpcode() <= Opcodes.I2S;
    operation = narrowed ? operation.getPrevious() : operation;
    UpdateOp op = operation == null ? null : opOf(operation);
    if (op == null || (narrowed && operation instanceof MethodInsnNode)) {
      return null;
    }
    AbstractInsnNode read = operation.getPrevious();
    for (int needed = 1; needed > 0; read = read.getPrevious()) {
      int gain = read == null ? NOT_SIMPLE : stackGain(read);
      if (gain == NOT_SIMPLE) {
        return null;
      }
      needed -= gain;
    }
    if (read == null || !readsSamePlace(read, store)) {
      return null;
    }
    // The long forms of these operations have odd opcodes.
    boolean wide =
        operation instanceof MethodInsnNode call
            ? call.desc.endsWith("J")
            : operation.getOpcode() % 2 == 1;
    return new Update(read, operation, op, wide);
  }

  static boolean isAtomicAdd(MethodInsnNode call) {
    if (call.owner.equals(ATOMIC + "LongAdder")) {
      return ADDER_ADDS.contains(call.name);
    }
    int next = call.getNext() == null ? 0 : call.getNext().getOpcode();
    return (next == Opcodes.POP || next == Opcodes.POP2)
        && ATOMIC_ADDS.contains(call.name)
        && (call.owner.equals(ATOMIC + "AtomicInteger")
            || call.owner.equals(ATOMIC + "AtomicLong"));
  }

  private static @Nullable UpdateOp opOf(AbstractInsnNode node) {
    if (node instanceof MethodInsnNode call) {
      boolean integral =
          call.owner.equals("java/lang/Math")
              && (call.desc.equals("(II)I") || call.desc.equals("(JJ)J"));
      return !integral
          ? null
          : call.name.equals("max") ? UpdateOp.MAX : call.name.equals("min") ? UpdateOp.MIN : null;
    }
    return switch (node.getOpcode()) {
      case Opcodes.IADD, Opcodes.LADD, Opcodes.ISUB, Opcodes.LSUB -> UpdateOp.ADD;
      case Opcodes.IOR, Opcodes.LOR -> UpdateOp.OR;
      case Opcodes.IAND, Opcodes.LAND -> UpdateOp.AND;
      case Opcodes.IXOR, Opcodes.LXOR -> UpdateOp.XOR;
      default -> null;
    };
  }

  private static boolean readsSamePlace(AbstractInsnNode read, AbstractInsnNode store) {
    AbstractInsnNode before = read.getPrevious();
    if (!(store instanceof FieldInsnNode put)) {
      return read.getOpcode() == store.getOpcode() - Opcodes.IASTORE + Opcodes.IALOAD
          && before != null
          && before.getOpcode() == Opcodes.DUP2;
    }
    if (!(read instanceof FieldInsnNode get)
        || get.getOpcode() != put.getOpcode() - 1
        || !get.name.equals(put.name)
        || !get.owner.equals(put.owner)) {
      return false;
    }
    return put.getOpcode() == Opcodes.PUTSTATIC
        || (before != null && before.getOpcode() == Opcodes.DUP)
        || (before instanceof VarInsnNode second
            && second.getPrevious() instanceof VarInsnNode first
            && first.getOpcode() == Opcodes.ALOAD
            && first.var == second.var);
  }

  /** The values that an instruction of a plain expression leaves, less those that it takes. */
  private static int stackGain(AbstractInsnNode node) {
    int opcode = node.getOpcode();
    if (node instanceof MethodInsnNode call) {
      int taken = Type.getArgumentCount(call.desc) + (opcode == Opcodes.INVOKESTATIC ? 0 : 1);
      return call.desc.endsWith("V") ? NOT_SIMPLE : 1 - taken;
    } else if ((opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.ALOAD)
        || opcode == Opcodes.GETSTATIC) {
      return 1;
    } else if ((opcode >= Opcodes.INEG && opcode <= Opcodes.DNEG)
        || (opcode >= Opcodes.I2L && opcode <= Opcodes.I2S)
        || opcode == Opcodes.GETFIELD
        || opcode == Opcodes.ARRAYLENGTH
        || opcode == Opcodes.CHECKCAST) {
      return 0;
    }
    boolean binary =
        (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
            || (opcode >= Opcodes.IADD && opcode <= Opcodes.LXOR);
    return binary ? -1 : NOT_SIMPLE;
  }
}
