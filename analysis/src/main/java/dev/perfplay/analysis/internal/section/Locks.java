package dev.perfplay.analysis.internal.section;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;

/** The lock objects of a run. Past a limit it forgets those that have been free the longest. */
final class Locks {
  private static final int LIMIT = 1_200_000;

  private final Long2ObjectOpenHashMap<Custody> byId = new Long2ObjectOpenHashMap<>();
  private int limit = LIMIT;

  Custody get(long id) {
    Custody lock = byId.get(id);
    if (lock == null) {
      if (byId.size() >= limit) {
        forgetOlderHalf();
      }
      lock = new Custody(id);
      byId.put(id, lock);
    }
    return lock;
  }

  private void forgetOlderHalf() {
    long[] times = byId.values().stream().mapToLong(Custody::freeSince).sorted().toArray();
    long median = Math.min(times[times.length / 2], Long.MAX_VALUE - 1);
    byId.values().removeIf(lock -> lock.freeSince() <= median);
    limit = Math.max(LIMIT, byId.size() * 2);
  }
}
