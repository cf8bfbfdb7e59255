package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.HeldLocks;
import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.Records;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** The accesses of fields and array elements. */
public final class Instructions {
  private Instructions() {}

  static void field(Tracer tracer, Code code, Object object, boolean isStatic, boolean writes) {
    Field field = code.field;
    if (field == null) {
      Class<?> from = isStatic ? (Class<?>) object : object.getClass();
      field = code.field = Field.named(from, code.owner, code.name, code.descriptor.charAt(0));
      if (field == null) {
        tracer.unknown(code, "the field " + code.owner + '.' + code.name + " was not found");
        return;
      }
    }
    Object base = isStatic ? field.declaring : object;
    long offset = field.offset;
    if (field.isVolatile && !tracer.order(base, offset, !writes, writes)) {
      return;
    }
    if (code.update != Code.NO_UPDATE) {
      tracer.update(code, base, offset, field.name, code.update, tracer.operand);
    } else if (writes) {
      tracer.write(code, base, offset, offset, field.type, field.name);
    } else {
      Object value =
          Values.isReference(field.type) ? Memory.UNSAFE.getReference(base, offset) : null;
      if (value != null && field.type == '[' && tracer.sees(value)) {
        tracer.arrayNames.put(value, field.elementName);
      }
      if (!code.constant && !(field.isFinal && isOwnLock(tracer, value))) {
        tracer.read(code, base, offset, offset, field.type, field.name);
      }
    }
  }

  /** Fetching a lock from a final field, to release it, is part of locking. */
  public static boolean isOwnLock(Tracer tracer, @Nullable Object value) {
    if (value == null) {
      return false;
    }
    if (value instanceof Lock
        || value instanceof Condition
        || value instanceof ReadWriteLock
        || value instanceof StampedLock) {
      return true;
    }
    HeldLocks locks = tracer.log.held;
    return value.getClass() == Object.class
        && locks.size() > 0
        && locks.get(locks.size() - 1).lock == value;
  }

  static void element(Tracer tracer, Code code, Object array, int index, boolean writes) {
    if (index < 0 || index >= Values.length(array)) {
      return;
    }
    if (code.update != Code.NO_UPDATE) {
      if (tracer.sees(array)) {
        tracer.update(code, array, index, tracer.arrayNames.of(array), code.update, tracer.operand);
      }
    } else if (writes) {
      writeRange(tracer, code, array, index, 1);
    } else {
      readRange(tracer, code, array, index, 1);
      if (array instanceof Object[] rows && array.getClass().getComponentType().isArray()) {
        Object row = rows[index];
        if (row != null && tracer.sees(array)) {
          tracer.arrayNames.put(row, tracer.arrayNames.of(array));
        }
      }
    }
  }

  /**
   * Reads elements. What lies outside the array is left out, since the program will throw there.
   */
  static void readRange(Tracer tracer, Code code, Object array, long from, long count) {
    char type = Values.elementType(array);
    if (type == 0 || from < 0 || !tracer.sees(array)) {
      return;
    }
    int name = tracer.arrayNames.of(array);
    int id = System.identityHashCode(array);
    int length = Values.length(array);
    for (long i = from; i < from + count && i < length && !tracer.isBlind(); i++) {
      tracer.emit(
          Records.READ,
          code,
          id,
          name,
          i,
          Values.read(array, Values.elementOffset(type, i), type),
          0);
    }
  }

  static void writeRange(Tracer tracer, Code code, Object array, long from, long count) {
    char type = Values.elementType(array);
    boolean seen = tracer.sees(array);
    if (type == 0 || from < 0 || !(seen || type == 'L')) {
      return;
    }
    int name = seen ? tracer.arrayNames.of(array) : 0;
    int length = Values.length(array);
    for (long i = from; i < from + count && i < length && (i == from || !tracer.isBlind()); i++) {
      tracer.write(code, array, Values.elementOffset(type, i), i, type, name);
    }
  }

  /** A new array, and the rows of one that has several dimensions. */
  static void allocated(Tracer tracer, Object array) {
    tracer.fresh.add(array);
    if (array instanceof Object[] rows && array.getClass().getComponentType().isArray()) {
      for (Object row : rows) {
        if (row == null) {
          return;
        }
        allocated(tracer, row);
        tracer.fresh.stored(array, row);
      }
    }
  }
}
