package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Model;
import dev.perfplay.agent.probe.access.Values;
import org.jspecify.annotations.Nullable;

/** One access through {@code Unsafe} or a {@code VarHandle}. Only the heap is within reach. */
final class RawCalls {
  static final int NONE = -1;

  // Positions among the operations' names.
  private static final int GET_AND_ADD = 0;
  private static final int GET_AND_OR = 2;
  private static final int GET_AND_AND = 3;
  private static final int GET_AND_XOR = 4;
  private static final int EXCHANGE = 5;
  private static final int COMPARE = 6;
  private static final int WEAK_COMPARE = 7;
  private static final int GET = 8;

  /** How the name of each operation begins. The last two are plain writes. */
  private static final String[] OPERATIONS = {
    "getAndAdd",
    "getAndSet",
    "getAndBitwiseOr",
    "getAndBitwiseAnd",
    "getAndBitwiseXor",
    "compareAndExchange",
    "compareAndS",
    "weakCompareAndSet",
    "get",
    "put",
    "set"
  };

  /**
   * What a handle stands for.
   *
   * @param base the class of a static field, or null
   * @param offset that of a field, or -1 for an array's elements
   */
  record Variable(Object handle, @Nullable Object base, long offset) {}

  private final Heap heap;
  private final Linker linker;
  private final Frame frame;
  private final Instruction call;

  /** The next argument. */
  private int slot;

  private int parameter;

  RawCalls(Heap heap, Linker linker, Frame frame, Instruction call) {
    this.heap = heap;
    this.linker = linker;
    this.frame = frame;
    this.call = call;
    this.slot = frame.top + 1;
  }

  /** The rest of {@code Unsafe} is interpreted down to these, or is out of reach. */
  static boolean handles(int model, String name, String descriptor) {
    boolean plainUnsafe =
        model == Model.UNSAFE
            && descriptor.startsWith("(Ljava/lang/Object;J")
            && !name.endsWith("Memory")
            && !(name.endsWith("Unaligned") && descriptor.contains("Z)"));
    return (plainUnsafe || model == Model.VAR_HANDLE) && operation(name) != NONE;
  }

  static int operation(String name) {
    for (int i = 0; i < OPERATIONS.length; i++) {
      if (name.startsWith(OPERATIONS[i])) {
        return i;
      }
    }
    return NONE;
  }

  /** The call's arguments lie just above the stack. */
  void call(Target target) {
    Object base;
    long offset;
    char type = 0;
    if (target.model == Model.UNSAFE) {
      base = frame.references[slot];
      offset = frame.numbers[slot + 2];
      slot += 3;
      parameter = 2;
      type = target.parameters.length() > 2 ? target.parameters.charAt(2) : target.result;
    } else {
      Variable variable = variable(frame.objectAt(frame.top), target);
      parameter = variable.base() != null ? 0 : variable.offset() >= 0 ? 1 : 2;
      base = parameter == 0 ? variable.base() : frame.objectAt(slot);
      offset = variable.offset();
      if (parameter == 2 && base != null) {
        type = typeOfElements(base);
        offset = Values.elementOffset(type, frame.numbers[slot + 1]);
      }
      slot += parameter;
    }
    if (base == null) {
      throw Stop.because("it used native memory");
    }
    FieldLink field = base.getClass().isArray() ? null : fieldAt(base, offset);
    type = type == 0 && field != null ? field.type : type;
    operate(target, new RawPlace(heap, frame, codeFor(base), base, offset, type, field));
  }

  private void operate(Target target, RawPlace place) {
    int operation = operation(target.name);
    if (operation > GET) {
      argument(target, place.type);
      place.write();
      return;
    }
    place.read();
    long number = heap.number;
    Object reference = heap.reference;
    boolean expected = true;
    if (operation >= EXCHANGE && operation < GET) {
      argument(target, place.type);
      expected = heap.number == number && heap.reference == reference;
    }
    if (operation != GET) {
      argument(target, place.type);
      heap.number = expected ? combined(operation, place.type, number, heap.number) : number;
      heap.reference = expected ? heap.reference : reference;
      place.write();
    }
    if (operation == COMPARE || operation == WEAK_COMPARE) {
      frame.push(target.result, expected ? 1 : 0, null);
    } else if (target.result != 'V') {
      requireAlike(target.result, place.type);
      frame.push(target.result, place.type == 'C' ? (char) number : number, reference);
    }
  }

  private static long combined(int operation, char type, long old, long operand) {
    if (operation == GET_AND_ADD && (type == 'F' || type == 'D')) {
      throw Stop.atFault();
    }
    return switch (operation) {
      case GET_AND_ADD -> old + operand;
      case GET_AND_OR -> old | operand;
      case GET_AND_AND -> old & operand;
      case GET_AND_XOR -> old ^ operand;
      default -> operand;
    };
  }

  /** Hands the next argument to the heap, as a value of the type. */
  private void argument(Target target, char type) {
    char given = target.parameters.charAt(parameter++);
    requireAlike(given, type);
    slot += Frame.slotsOf(given);
    boolean refers = Values.isReference(type);
    heap.number = refers ? 0 : Heap.narrowed(type, frame.numbers[slot - 1]);
    heap.reference = refers ? frame.references[slot - 1] : null;
  }

  /** A handle may box or convert, which is not done here. */
  private static void requireAlike(char one, char other) {
    boolean floating = one == 'F' || one == 'D' || other == 'F' || other == 'D';
    if (Values.isReference(one) != Values.isReference(other) || (floating && one != other)) {
      throw Stop.because("a handle converted a value");
    }
  }

  private Variable variable(Object handle, Target target) {
    Variable variable = call.variable;
    if (variable == null || variable.handle() != handle) {
      Object direct =
          handle.getClass().getName().endsWith("LazyInitializingVarHandle")
              ? Memory.reference(handle, "target")
              : handle;
      String kind = direct == null ? "" : direct.getClass().getName();
      if (direct == null || !(kind.contains("$Field") || kind.endsWith("$Array"))) {
        throw Stop.atCall(handle.getClass(), target.name);
      }
      Object base = kind.contains("$FieldStatic") ? Memory.reference(direct, "base") : null;
      if (base instanceof Class<?> owner) {
        Linker.initialised(owner);
      }
      long offset =
          kind.endsWith("$Array")
              ? -1
              : heap.peekNumber(direct, linker.field(direct.getClass(), "fieldOffset"));
      variable = call.variable = new Variable(handle, base, offset);
    }
    return variable;
  }

  private static char typeOfElements(Object array) {
    char type = array.getClass().getName().charAt(1);
    return type == '[' ? 'L' : type;
  }

  private FieldLink fieldAt(Object base, long offset) {
    FieldLink field = call.field;
    if (field == null || field.offset != offset || !field.isIn(base)) {
      field = call.field = linker.fieldAt(base, offset);
    }
    return field;
  }

  /** {@code ThreadLocalRandom} keeps its seed in the thread. */
  private @Nullable Code codeFor(Object base) {
    return base == Thread.currentThread() ? null : call.code;
  }
}
