package dev.perfplay.pthread.internal.convert;

import java.util.HashMap;
import java.util.Map;

/** Numbers locks and tokens. One in memory that was freed and used again is a new one. */
final class Targets {
  private record Key(long block, long address) {}

  private final Memory memory;
  private final Map<Key, Long> ids = new HashMap<>();

  Targets(Memory memory) {
    this.memory = memory;
  }

  long at(long address) {
    return ids.computeIfAbsent(new Key(memory.at(address).id, address), key -> memory.newId());
  }
}
