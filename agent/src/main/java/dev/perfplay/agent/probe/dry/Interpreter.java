package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Held;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Tracer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Runs one section, instruction by instruction, until it would release its lock. */
final class Interpreter {
  // A section that only computes for long is far cheaper to watch with probes.
  private static final long FREE_STEPS = 120_000;
  private static final long STEPS_FOR_EACH_EVENT = 40;
  private static final long MOST_STEPS = 2_000_000;
  private static final int STEPS_BETWEEN_CHECKS = 1024;

  private final Tracer tracer;
  private final LockCalls locks;
  private final ObjectInstructions objects;
  private final Invoker invoker;
  private @Nullable Frame frame;

  Interpreter(Tracer tracer, Held held, Linker linker, long lead) {
    Heap heap = new Heap(tracer);
    this.tracer = tracer;
    this.locks = new LockCalls(held, heap, linker);
    this.objects = new ObjectInstructions(heap, linker);
    this.invoker = new Invoker(tracer, heap, linker, locks, lead);
  }

  /** {@code wholeMethod} says that the section ends with the first frame. */
  void run(Frame first, boolean wholeMethod) {
    frame = first;
    for (long steps = 0; !tracer.isBlind() && runSome(); steps += STEPS_BETWEEN_CHECKS) {
      long events = (long) tracer.accesses + invoker.calls;
      if (steps > Math.min(MOST_STEPS, FREE_STEPS + STEPS_FOR_EACH_EVENT * events)) {
        throw Stop.because("it computed for too long");
      }
    }
    if (frame == null && !wholeMethod) {
      throw Stop.because("it went on in a caller");
    }
  }

  /** The innermost access or call that is running outside every veil. */
  @Nullable Code place() {
    for (Frame each = frame; each != null; each = each.caller) {
      for (int at = each.next - 1; each.veil == null && at >= 0; at--) {
        if (each.body.instructions[at].code != null) {
          return each.body.instructions[at].code;
        }
      }
    }
    return null;
  }

  /** Says whether the section goes on. */
  private boolean runSome() {
    for (int i = 0; i < STEPS_BETWEEN_CHECKS; i++) {
      Frame running = frame;
      if (running == null || locks.released) {
        return false;
      }
      step(running, running.body.instructions[running.next++]);
    }
    return true;
  }

  private void step(Frame running, Instruction instruction) {
    if (running.veil == null) {
      tracer.steps++;
    } else {
      running.veil.steps++;
    }
    if (instruction.takesOperand) {
      running.operand = running.numbers[running.top - 1];
    }
    if (instruction.code != null) {
      instruction.code.ran = true;
    }
    int opcode = instruction.opcode;
    if (opcode <= Opcodes.ACONST_NULL) {
      if (opcode == Opcodes.ACONST_NULL) {
        running.pushReference(null);
      }
    } else if (opcode <= Opcodes.ALOAD
        || (opcode >= Opcodes.ISTORE && opcode <= Opcodes.ASTORE)
        || opcode == Opcodes.IINC) {
      Moves.local(running, instruction);
    } else if (opcode <= Opcodes.SASTORE) {
      objects.element(running, instruction);
    } else if (opcode <= Opcodes.SWAP) {
      Moves.stack(running, opcode);
    } else if (opcode <= Opcodes.DCMPG) {
      Arithmetic.execute(running, opcode);
    } else if (opcode <= Opcodes.LOOKUPSWITCH) {
      Moves.jump(running, instruction);
    } else {
      other(running, instruction);
    }
  }

  private void other(Frame running, Instruction instruction) {
    switch (instruction.opcode) {
      case Instruction.PUSH -> running.pushInt((int) instruction.number);
      case Instruction.PUSH_WIDE -> running.pushLong(instruction.number);
      case Opcodes.IFNULL, Opcodes.IFNONNULL -> Moves.jump(running, instruction);
      case Opcodes.RETURN -> frame = invoker.returns(running, 0);
      case Opcodes.IRETURN, Opcodes.FRETURN, Opcodes.ARETURN -> frame = invoker.returns(running, 1);
      case Opcodes.LRETURN, Opcodes.DRETURN -> frame = invoker.returns(running, 2);
      case Opcodes.ATHROW -> frame = invoker.unwind(running, running.popObject());
      case Opcodes.GETSTATIC, Opcodes.PUTSTATIC, Opcodes.GETFIELD, Opcodes.PUTFIELD ->
          objects.field(running, instruction);
      case Opcodes.INVOKEVIRTUAL,
          Opcodes.INVOKESPECIAL,
          Opcodes.INVOKESTATIC,
          Opcodes.INVOKEINTERFACE ->
          frame = invoker.call(running, instruction);
      case Instruction.CALL_BRIDGE -> frame = invoker.callBridge(running, instruction);
      case Opcodes.MONITORENTER -> locks.monitor(running.popObject(), 1);
      case Opcodes.MONITOREXIT -> locks.monitor(running.popObject(), -1);
      case Instruction.UNSUPPORTED -> throw Stop.because(instruction.text);
      default -> objects.other(running, instruction);
    }
  }
}
