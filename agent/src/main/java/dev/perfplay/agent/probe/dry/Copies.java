package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.access.Code;
import dev.perfplay.agent.probe.access.Values;
import java.util.List;

/** Copies arrays, objects and strings as the dry run sees them. */
final class Copies {
  private static final int LONGEST = 1 << 17;

  private final Heap heap;
  private final Linker linker;

  Copies(Heap heap, Linker linker) {
    this.heap = heap;
    this.linker = linker;
  }

  /** Does {@code System.arraycopy} on the arguments above the stack, and gives the length. */
  int arrayCopy(Frame frame, Code code) {
    int at = frame.top;
    int length = (int) frame.numbers[at + 4];
    copy(
        frame,
        code,
        frame.objectAt(at),
        (int) frame.numbers[at + 1],
        frame.objectAt(at + 2),
        (int) frame.numbers[at + 3],
        length);
    return length;
  }

  /** Does {@code Object.clone}, and gives the number of elements or fields. */
  int cloneOf(Frame frame, Code code) {
    Object original = frame.objectAt(frame.top);
    Class<?> type = original.getClass();
    if (type.isArray()) {
      int length = Values.length(original);
      Object array = heap.allocateArray(type.getComponentType(), length);
      copy(frame, code, original, 0, array, 0, length);
      frame.pushReference(array);
      return length;
    }
    if (!(original instanceof Cloneable)) {
      throw Stop.atFault();
    }
    List<FieldLink> fields = linker.instanceFields(type);
    Object clone = heap.allocate(type);
    for (FieldLink field : fields) {
      heap.read(frame, code, original, field);
      heap.write(frame, code, clone, field);
    }
    frame.pushReference(clone);
    return fields.size();
  }

  /** A string that real code can use, which one that the dry run made is not. */
  String text(Object string) {
    FieldLink value = linker.field(String.class, "value");
    Object bytes = heap.peekReference(string, value);
    if (bytes == null) {
      throw Stop.atFault();
    } else if (Memory.UNSAFE.getReference(string, value.offset) != null) {
      return (String) string;
    }
    boolean wide = heap.peekNumber(string, linker.field(String.class, "coder")) != 0;
    char[] characters = new char[Values.length(bytes) / (wide ? 2 : 1)];
    for (int i = 0; i < characters.length; i++) {
      int high = wide ? byteOf(bytes, 2 * i + 1) : 0;
      characters[i] = (char) ((high << 8) | byteOf(bytes, wide ? 2 * i : i));
    }
    return new String(characters);
  }

  private int byteOf(Object bytes, int index) {
    heap.peekElement(bytes, index);
    return (int) heap.number & 0xff;
  }

  private void copy(Frame frame, Code code, Object from, int start, Object to, int at, int length) {
    if (length < 0 || Values.elementType(from) != Values.elementType(to)) {
      throw Stop.atFault();
    }
    if (length > LONGEST) {
      throw Stop.because("it copied too much");
    }
    boolean backwards = from == to && at > start;
    for (int i = 0; i < length; i++) {
      int element = backwards ? length - 1 - i : i;
      heap.readElement(frame, code, from, start + element);
      heap.writeElement(frame, code, to, at + element);
    }
  }
}
