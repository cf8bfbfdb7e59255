package dev.perfplay.agent.probe.dry;

import dev.perfplay.agent.probe.Memory;
import dev.perfplay.agent.probe.access.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The heap as one dry run sees it: its own writes over the program's values. Even the objects that
 * it makes stay blank, so that the collector can find nothing in them to enqueue or finalise.
 */
final class Overlay {
  private static final int MOST_WRITES = 1 << 17;
  private static final int FIRST_WRITES = 16;

  /** Each write's number, plus one. */
  private int[] table = {};

  private Object[] bases = {};
  private long[] offsets = {};
  private long[] numbers = {};
  private @Nullable Object[] references = {};
  private int size;

  /** As {@link Values#read}, for a primitive. The offset must be known to hold that type. */
  long number(Object base, long offset, char type) {
    int write = find(base, offset);
    return write < 0 ? Values.read(base, offset, type) : numbers[write];
  }

  /** The offset must be known to hold a reference. */
  @Nullable Object reference(Object base, long offset) {
    int write = find(base, offset);
    return write < 0 ? Memory.UNSAFE.getReference(base, offset) : references[write];
  }

  void put(Object base, long offset, long number, @Nullable Object reference) {
    if (size == bases.length) {
      grow();
    }
    int slot = slot(base, offset);
    if (table[slot] == 0) {
      bases[size] = base;
      offsets[size] = offset;
      table[slot] = ++size;
    }
    numbers[table[slot] - 1] = number;
    references[table[slot] - 1] = reference;
  }

  private int find(Object base, long offset) {
    return size == 0 ? -1 : table[slot(base, offset)] - 1;
  }

  private int slot(Object base, long offset) {
    int mask = table.length - 1;
    int slot = (((System.identityHashCode(base) + (int) offset) * 0x9E3779B9) >>> 13) & mask;
    while (table[slot] != 0
        && (bases[table[slot] - 1] != base || offsets[table[slot] - 1] != offset)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    if (size == MOST_WRITES) {
      throw Stop.because("it wrote too much");
    }
    int room = Math.max(FIRST_WRITES, size * 2);
    bases = Arrays.copyOf(bases, room);
    offsets = Arrays.copyOf(offsets, room);
    numbers = Arrays.copyOf(numbers, room);
    references = Arrays.copyOf(references, room);
    table = new int[room * 2];
    for (int write = 0; write < size; write++) {
      table[slot(bases[write], offsets[write])] = write + 1;
    }
  }
}
