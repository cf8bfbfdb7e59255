package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.Records;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The models of {@code Unsafe}, {@code VarHandle} and the atomics' unused results. */
final class RawAccesses {
  private static final String[] TYPE_NAMES = {
    "Reference",
    "Object",
    "Boolean",
    "Byte",
    "Char",
    "Short",
    "Int",
    "Float",
    "Long",
    "Double",
    "Address"
  };
  private static final String TYPES = "LLZBCSIFJDJ";

  private static final int READS = 1;
  private static final int WRITES = 2;
  private static final int ORDERS = 4;

  private static final int LONGEST_OFF_HEAP = 1 << 16;

  private RawAccesses() {}

  /** Records the access, or returns false if it cannot be told. */
  static boolean apply(Tracer tracer, Code code, Callee callee, Object receiver) {
    return callee.model == Model.UNSAFE ? unsafe(tracer, code) : varHandle(tracer, code, receiver);
  }

  /** An atomic's increment whose result goes unused. */
  static boolean atomicUpdate(Tracer tracer, Code code, Object atomic) {
    boolean adder = atomic instanceof LongAdder;
    if (atomic.getClass().getClassLoader() != null && adder) {
      return false;
    }
    Field field = code.field;
    if (field == null) {
      // Whatever sums an adder reads its base, wherever the count went.
      field =
          code.field = Field.named(atomic.getClass(), code.owner, adder ? "base" : "value", 'J');
    }
    if (field != null && tracer.order(atomic, field.offset, true, true)) {
      tracer.update(code, atomic, field.offset, field.name, Code.ADD, 1);
    }
    return field != null;
  }

  private static boolean unsafe(Tracer tracer, Code code) {
    OpenCall call = tracer.call;
    String name = code.name;
    boolean based = code.descriptor.startsWith("(Ljava/lang/Object;J");
    if (name.equals("setMemory")) {
      return bytes(
          tracer,
          code,
          call.reference(0),
          call.number(based ? 1 : 0),
          call.number(based ? 2 : 1),
          WRITES);
    }
    if (name.startsWith("copy")) {
      long count = call.number(based ? 4 : 2);
      return bytes(tracer, code, call.reference(0), call.number(based ? 1 : 0), count, READS)
          && bytes(
              tracer,
              code,
              based ? call.reference(2) : null,
              call.number(based ? 3 : 1),
              count,
              WRITES);
    }
    int effect = effect(name);
    char type = type(name);
    if (effect == 0 || type == 0 || call.arguments == 0) {
      call.allocates = name.startsWith("allocate");
      return !name.equals("invokeCleaner") && !name.equals("throwException");
    }
    Object base = call.reference(0);
    long offset = call.number(based ? 1 : 0);
    if (base == null || base.getClass().isArray()) {
      return bytes(tracer, code, base, offset, Values.size(type), effect);
    }
    // ThreadLocalRandom keeps its seed in the thread.
    if (base != Thread.currentThread()) {
      field(tracer, code, base, offset, type, effect);
    }
    return true;
  }

  private static boolean varHandle(Tracer tracer, Code code, Object handle) {
    int effect = effect(code.name);
    String kind = handle.getClass().getName();
    if (effect == 0) {
      return true;
    }
    if (kind.endsWith("LazyInitializingVarHandle")) {
      Object target = Memory.reference(handle, "target");
      return target != null && varHandle(tracer, code, target);
    }
    char type =
        type(kind.substring(kind.contains("ByteArrayAs") ? kind.indexOf("ByteArrayAs") + 11 : 0));
    Object base =
        kind.contains("$FieldStatic") ? Memory.reference(handle, "base") : tracer.call.reference(0);
    if (type == 0 || base == null) {
      return false;
    }
    if (kind.contains("$Field")) {
      long offset =
          Memory.UNSAFE.getLong(handle, Memory.inheritedOffset(handle.getClass(), "fieldOffset"));
      field(tracer, code, base, offset, type, effect);
      return true;
    }
    char elements = Values.elementType(base);
    return elements != 0
        && kind.contains("$Array")
        && bytes(
            tracer,
            code,
            base,
            Values.elementOffset(elements, tracer.call.number(1)),
            Values.size(type),
            effect);
  }

  static void field(Tracer tracer, Code code, Object base, long offset, char type, int effect) {
    Field field = code.field;
    if (field == null
        || field.offset != offset
        || field.type != type
        || !(field.declaring.isInstance(base) || field.declaring == base)) {
      field = code.field = Field.at(base, offset, type);
    }
    if (ordersOnly(tracer, base, offset, effect)) {
      return;
    }
    if ((effect & READS) != 0) {
      tracer.read(code, base, offset, offset, type, field.name);
    }
    if ((effect & WRITES) != 0) {
      tracer.write(code, base, offset, offset, type, field.name);
    }
  }

  private static boolean ordersOnly(Tracer tracer, Object base, long slot, int effect) {
    return (effect & ORDERS) != 0
        && !tracer.order(base, slot, (effect & READS) != 0, (effect & WRITES) != 0);
  }

  /** An access of an array's or native memory's bytes. */
  private static boolean bytes(
      Tracer tracer, Code code, @Nullable Object base, long offset, long count, int effect) {
    if (base == null) {
      // Reading native memory for its value could fault, so a write there commutes with nothing.
      int name = Names.id("native memory");
      for (long i = 0; i < count && i < LONGEST_OFF_HEAP; i++) {
        tracer.emit(
            (effect & WRITES) != 0 ? Records.OPAQUE : Records.READ,
            code,
            0,
            name,
            offset + i,
            0,
            0);
      }
      return count <= LONGEST_OFF_HEAP;
    }
    char type = Values.elementType(base);
    if (type == 0) {
      return false;
    }
    long start = offset - Values.elementOffset(type, 0);
    long first = start / Values.size(type);
    long elements = count == 0 ? 0 : (start + count - 1) / Values.size(type) - first + 1;
    if (!ordersOnly(tracer, base, first, effect)) {
      if ((effect & READS) != 0) {
        Instructions.readRange(tracer, code, base, first, elements);
      }
      if ((effect & WRITES) != 0) {
        Instructions.writeRange(tracer, code, base, first, elements);
      }
    }
    return true;
  }

  static int effect(String name) {
    if (name.startsWith("getAnd")
        || name.startsWith("compareAnd")
        || name.startsWith("weakCompareAnd")) {
      return READS | WRITES | ORDERS;
    }
    boolean orders =
        name.endsWith("Volatile")
            || name.endsWith("Acquire")
            || name.endsWith("Release")
            || name.endsWith("Opaque")
            || name.contains("Ordered");
    int plain =
        name.startsWith("get")
            ? READS
            : name.startsWith("put") || name.startsWith("set") ? WRITES : 0;
    return plain == 0 ? 0 : plain | (orders ? ORDERS : 0);
  }

  /** The type that a method's or a handle's name mentions first, or 0. */
  private static char type(String name) {
    char type = 0;
    int earliest = name.length();
    for (int i = 0; i < TYPE_NAMES.length; i++) {
      int at = name.indexOf(TYPE_NAMES[i]);
      if (at >= 0 && at < earliest) {
        earliest = at;
        type = TYPES.charAt(i);
      }
    }
    return type;
  }
}
