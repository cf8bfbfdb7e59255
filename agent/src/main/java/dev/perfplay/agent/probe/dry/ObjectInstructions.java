package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Values;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** The instructions that make, test, read or write an object. */
final class ObjectInstructions {
  /** In the order of the opcodes that load and store them. */
  private static final String ELEMENT_TYPES = "IJFDLBCS";

  private final Heap heap;
  private final Linker linker;

  ObjectInstructions(Heap heap, Linker linker) {
    this.heap = heap;
    this.linker = linker;
  }

  void field(Frame frame, Instruction instruction) {
    FieldLink field = linker.fieldOf(frame, instruction);
    int opcode = instruction.opcode;
    if (opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC) {
      Object base = opcode == Opcodes.GETFIELD ? frame.popObject() : field.declaring;
      heap.read(frame, readBy(instruction), base, field);
      frame.push(field.type, heap.number, heap.reference);
    } else {
      popValue(frame, field.type);
      Object base = opcode == Opcodes.PUTFIELD ? frame.popObject() : field.declaring;
      heap.write(frame, instruction.code, base, field);
    }
  }

  void element(Frame frame, Instruction instruction) {
    boolean stores = instruction.opcode >= Opcodes.IASTORE;
    char type =
        ELEMENT_TYPES.charAt(instruction.opcode - (stores ? Opcodes.IASTORE : Opcodes.IALOAD));
    if (stores) {
      popValue(frame, type);
      int index = frame.popInt();
      heap.writeElement(frame, instruction.code(), frame.popObject(), index);
    } else {
      int index = frame.popInt();
      heap.readElement(frame, readBy(instruction), frame.popObject(), index);
      frame.push(type, heap.number, heap.reference);
    }
  }

  void other(Frame frame, Instruction instruction) {
    switch (instruction.opcode) {
      case Instruction.PUSH_TEXT -> {
        if (instruction.constant == null) {
          instruction.constant = instruction.text.intern();
        }
        frame.pushReference(instruction.constant);
      }
      case Instruction.PUSH_CLASS -> frame.pushReference(Linker.typeOf(frame, instruction));
      case Instruction.MAKE_LAMBDA ->
          frame.pushReference(new Closure(frame, instruction, instruction.bridge(), heap));
      case Opcodes.NEW -> frame.pushReference(heap.allocate(Linker.typeOf(frame, instruction)));
      case Opcodes.ARRAYLENGTH -> frame.pushInt(Values.length(frame.popObject()));
      case Opcodes.INSTANCEOF -> {
        Object object = frame.popReference();
        frame.pushBoolean(object != null && isInstance(frame, instruction, object));
      }
      case Opcodes.CHECKCAST -> {
        Object object = frame.references[frame.top - 1];
        if (object != null && !isInstance(frame, instruction, object)) {
          throw Stop.atFault();
        }
      }
      default -> {
        int first = frame.drop(instruction.operand);
        Class<?> type = Linker.typeOf(frame, instruction);
        frame.pushReference(newArray(frame, instruction, type, first));
      }
    }
  }

  /** The lengths of its dimensions begin at the slot. */
  private Object newArray(Frame frame, Instruction instruction, Class<?> type, int slot) {
    int length = (int) frame.numbers[slot];
    Object array = heap.allocateArray(type.getComponentType(), length);
    for (int i = 0; slot + 1 < frame.top + instruction.operand && i < length; i++) {
      heap.reference = newArray(frame, instruction, type.getComponentType(), slot + 1);
      heap.writeElement(frame, null, array, i);
    }
    return array;
  }

  private static boolean isInstance(Frame frame, Instruction instruction, Object object) {
    return Closure.isInstance(Linker.typeOf(frame, instruction), object);
  }

  private static @Nullable Code readBy(Instruction instruction) {
    return instruction.beginsUpdate ? null : instruction.code;
  }

  private void popValue(Frame frame, char type) {
    int slots = Frame.slotsOf(type);
    int slot = frame.drop(slots) + slots - 1;
    heap.number = frame.numbers[slot];
    heap.reference = frame.references[slot];
  }
}
