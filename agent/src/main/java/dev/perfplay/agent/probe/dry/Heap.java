package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.Records;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Instructions;
import dev.perfplay.agent.probe.access.Tracer;
import dev.perfplay.agent.probe.access.Values;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a dry run's accesses, each checked against its object, and records them as probes would. A
 * null code keeps an access out of the trace.
 */
final class Heap {
  /** The program's heap must hold them beside the section's real arrays. */
  private static final int MOST_ELEMENTS = 1 << 18;

  /** What the last read found, or the next write is to store. */
  long number;

  @Nullable Object reference;

  private final Overlay overlay = new Overlay();
  private final Tracer tracer;
  private long elements;

  Heap(Tracer tracer) {
    this.tracer = tracer;
  }

  Object allocate(Class<?> type) {
    // The JVM's own code looks into these, and must not meet a blank one.
    if (Thread.class.isAssignableFrom(type)
        || ClassLoader.class.isAssignableFrom(type)
        || Modifier.isAbstract(type.getModifiers())) {
      throw Stop.atCall(type, "<init>");
    }
    try {
      return made(Memory.UNSAFE.allocateInstance(Linker.initialised(type)));
    } catch (InstantiationException e) {
      throw Stop.atFault();
    }
  }

  Object allocateArray(Class<?> component, int length) {
    elements += length + 1L;
    if (elements > MOST_ELEMENTS) {
      throw Stop.because("it allocated too much");
    }
    return made(Array.newInstance(component, length));
  }

  <T> T made(T object) {
    tracer.fresh.add(object);
    return object;
  }

  /** Notes that an object refers to another, which is shared as soon as the first is. */
  void holds(Object holder, @Nullable Object value) {
    tracer.fresh.stored(holder, value);
  }

  void read(Frame frame, @Nullable Code code, Object base, FieldLink field) {
    load(checked(base, field), field.offset, field.type);
    if (code == null || frame.veil != null) {
      return;
    }
    if (reference != null && field.type == '[' && tracer.sees(reference)) {
      tracer.arrayNames.put(reference, field.elementName);
    }
    if (!code.constant && !(field.isFinal && Instructions.isOwnLock(tracer, reference))) {
      record(Records.READ, code, base, field.name, field.offset, value(field.type), 0);
    }
  }

  void write(Frame frame, @Nullable Code code, Object base, FieldLink field) {
    Code recorded = frame.veil == null ? code : null;
    store(
        frame, recorded, checked(base, field), field.offset, field.type, field.offset, field.name);
  }

  void readElement(Frame frame, @Nullable Code code, Object array, int index) {
    char type = elementType(array, index);
    load(array, Values.elementOffset(type, index), type);
    Code recorded = recordedAs(frame, code, array);
    if (recorded != null) {
      int name = tracer.arrayNames.of(array);
      record(Records.READ, recorded, array, name, index, value(type), 0);
      if (type == 'L' && reference != null && array.getClass().getComponentType().isArray()) {
        tracer.arrayNames.put(reference, name);
      }
    }
  }

  void writeElement(Frame frame, @Nullable Code code, Object array, int index) {
    char type = elementType(array, index);
    Code recorded = recordedAs(frame, code, array);
    int name = recorded == null ? 0 : tracer.arrayNames.of(array);
    store(frame, recorded, array, Values.elementOffset(type, index), type, index, name);
  }

  /** A field's number, unrecorded. */
  long peekNumber(Object base, FieldLink field) {
    load(checked(base, field), field.offset, field.type);
    return number;
  }

  @Nullable Object peekReference(Object base, FieldLink field) {
    load(checked(base, field), field.offset, field.type);
    return reference;
  }

  @Nullable Object peekElement(Object array, int index) {
    char type = elementType(array, index);
    load(array, Values.elementOffset(type, index), type);
    return reference;
  }

  void record(int type, Code code, Object base, int name, long slot, long value, long previous) {
    if (tracer.sees(base)) {
      tracer.emit(type, code, System.identityHashCode(base), name, slot, value, previous);
    }
  }

  private @Nullable Code recordedAs(Frame frame, @Nullable Code code, Object array) {
    Code recorded = frame.veil == null ? code : frame.veil.codeFor(array);
    return recorded != null && tracer.sees(array) ? recorded : null;
  }

  private void load(Object base, long offset, char type) {
    boolean refers = Values.isReference(type);
    reference = refers ? overlay.reference(base, offset) : null;
    number = refers ? 0 : overlay.number(base, offset, type);
  }

  private void store(
      Frame frame, @Nullable Code code, Object base, long offset, char type, long slot, int name) {
    long stored = narrowed(type, number);
    Object referent = Values.isReference(type) ? reference : null;
    if (referent != null && (frame.veil == null || !frame.veil.asks)) {
      holds(base, referent);
    }
    if (code != null && code.update != Code.NO_UPDATE) {
      record(Records.UPDATE, code, base, name, slot, frame.operand, code.update);
    } else if (code != null && tracer.sees(base)) {
      load(base, offset, type);
      long old = value(type);
      number = stored;
      reference = referent;
      record(Records.WRITE, code, base, name, slot, value(type), old);
    }
    overlay.put(base, offset, stored, referent);
  }

  private long value(char type) {
    return Values.isReference(type) ? System.identityHashCode(reference) : number;
  }

  /** A number as {@link Values#read} would find it. */
  static long narrowed(char type, long number) {
    return switch (type) {
      case 'Z', 'B' -> (byte) number;
      case 'C', 'S' -> (short) number;
      case 'I', 'F' -> (int) number;
      default -> number;
    };
  }

  private static Object checked(Object base, FieldLink field) {
    if (!field.isIn(base)) {
      throw Stop.atFault();
    }
    return base;
  }

  private static char elementType(Object array, int index) {
    char type = Values.elementType(array);
    if (type == 0 || index < 0 || index >= Values.length(array)) {
      throw Stop.atFault();
    }
    return type;
  }
}
