package dev.perfplay.agent.probe.access;

import dev.perfplay.agent.probe.Records;
import org.jspecify.annotations.Nullable;

/** Learns what an unseen call did to an array by comparing it before and after. */
final class ArraySnapshot {
  private static final int LONGEST = 1 << 18;

  private final Object array;
  private final @Nullable Object before;
  private final @Nullable ArraySnapshot next;

  private ArraySnapshot(Object array, @Nullable ArraySnapshot next) {
    this.array = array;
    this.before = Values.length(array) > LONGEST ? null : Values.copy(array);
    this.next = next;
  }

  /** Takes one of each shared array among the call's arguments. */
  static void takeAll(Tracer tracer) {
    OpenCall call = tracer.call;
    for (int i = 0; i < call.arguments; i++) {
      Object argument = call.reference(i);
      if (argument != null && Values.elementType(argument) != 0 && tracer.sees(argument)) {
        call.snapshots = new ArraySnapshot(argument, call.snapshots);
      }
    }
  }

  static void compareAll(Tracer tracer, Code code) {
    for (ArraySnapshot each = tracer.call.snapshots; each != null; each = each.next) {
      each.compare(tracer, code);
    }
  }

  /** An element that changed may have been read first. If none did, any may have been read. */
  private void compare(Tracer tracer, Code code) {
    if (before == null) {
      tracer.blind(code, Unknowns.TOO_LONG);
      return;
    }
    char type = Values.elementType(array);
    int name = tracer.arrayNames.of(array);
    int length = Values.length(array);
    boolean changed = false;
    for (int i = 0; i < length; i++) {
      long offset = Values.elementOffset(type, i);
      long old = Values.read(before, offset, type);
      if (old != Values.read(array, offset, type)) {
        changed = true;
        tracer.emit(Records.READ, code, System.identityHashCode(array), name, i, old, 0);
        tracer.written(code, array, offset, i, type, name, old);
      }
    }
    if (!changed) {
      Instructions.readRange(tracer, code, array, 0, length);
    }
  }
}
