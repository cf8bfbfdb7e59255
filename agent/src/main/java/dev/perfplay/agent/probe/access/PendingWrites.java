package dev.perfplay.agent.probe.access;

import org.jspecify.annotations.Nullable;

/** Writes that are about to be made. Their new values are read back at the next probe. */
final class PendingWrites {
  private static final class Write {
    @Nullable Code code;
    @Nullable Object object;
    long offset;
    long slot;
    char type;
    int name;
    long old;
  }

  private static final int KEPT = 256;

  private Write[] writes = new Write[1];
  private int size;

  int size() {
    return size;
  }

  void add(Code code, Object object, long offset, long slot, char type, int name) {
    if (size == writes.length) {
      Write[] grown = new Write[size * 4];
      System.arraycopy(writes, 0, grown, 0, size);
      writes = grown;
    }
    Write write = writes[size];
    if (write == null) {
      write = writes[size] = new Write();
    }
    write.code = code;
    write.object = object;
    write.offset = offset;
    write.slot = slot;
    write.type = type;
    write.name = name;
    write.old = Values.read(object, offset, type);
    size++;
  }

  void finish(Tracer tracer) {
    int count = size;
    size = 0;
    for (int i = 0; i < count; i++) {
      Write write = writes[i];
      Object object = write.object;
      write.object = null;
      if (object != null && write.code != null) {
        tracer.written(
            write.code, object, write.offset, write.slot, write.type, write.name, write.old);
      }
    }
    if (count > KEPT) {
      writes = new Write[1];
    }
  }
}
