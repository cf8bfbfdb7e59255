package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Values;
import org.jspecify.annotations.Nullable;

/** What an offset stands for: one field, or as many of an array's elements as make up the type. */
final class RawPlace {
  final char type;

  private final Heap heap;
  private final Frame frame;
  private final @Nullable Code code;
  private final Object base;
  private final @Nullable FieldLink field;
  private final int first;
  private final int elements;
  private final int elementBits;

  /** Takes the field at the offset, or null for an array. */
  RawPlace(
      Heap heap,
      Frame frame,
      @Nullable Code code,
      Object base,
      long offset,
      char type,
      @Nullable FieldLink field) {
    char actual = field == null ? Values.elementType(base) : field.type;
    int size = Values.size(actual);
    long start = field == null ? offset - Values.elementOffset(actual, 0) : 0;
    this.heap = heap;
    this.frame = frame;
    this.code = code;
    this.base = base;
    this.field = field;
    this.type = type;
    this.first = (int) (start / size);
    this.elements = Values.size(type) / size;
    this.elementBits = size * Byte.SIZE;
    if (Values.isReference(actual) != Values.isReference(type)
        || (long) first * size != start
        || elements == 0
        || (field != null && elements > 1)) {
      throw Stop.because("it used part of a field or element");
    }
  }

  void read() {
    if (field != null) {
      heap.read(frame, code, base, field);
      return;
    }
    long bits = 0;
    for (int i = 0; i < elements; i++) {
      heap.readElement(frame, code, base, first + i);
      bits |= (heap.number & (-1L >>> (Long.SIZE - elementBits))) << (i * elementBits);
    }
    heap.number = Heap.narrowed(type, bits);
  }

  void write() {
    if (field != null) {
      heap.write(frame, code, base, field);
      return;
    }
    long bits = heap.number;
    for (int i = 0; i < elements; i++) {
      heap.number = bits >> (i * elementBits);
      heap.writeElement(frame, code, base, first + i);
    }
  }
}
