package dev.perfplay.bench.programs;

import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Locks with two sorts of section, as they are and as they are fixed. */
final class MixedLocks {
  /** The worker whose every step on a table is a write. */
  static final int REFRESHER = -1;

  private static final int SLOTS = 64;
  private static final int READS = 16;
  private static final int STEPS_FOR_EACH_WRITE = 20;

  private record Sides(Step get, Step put) {
    Step mixed() {
      return (worker, state) ->
          ((state >>> 30) % STEPS_FOR_EACH_WRITE == 0 ? put : get).run(worker, state);
    }
  }

  private static final class Snapshot {
    volatile long[] table = new long[SLOTS];

    synchronized long replace(long state, long nanos) {
      long[] next = table.clone();
      long result = write(next, state, nanos);
      table = next;
      return result;
    }
  }

  private MixedLocks() {}

  /** A table that one step in twenty changes. The fix is a snapshot. */
  static Step copiedTable(long nanos, boolean fixed) {
    if (!fixed) {
      return guardedTable(nanos, false);
    }
    Snapshot snapshot = new Snapshot();
    return new Sides(
            (worker, state) -> read(snapshot.table, state, nanos),
            (worker, state) -> snapshot.replace(state, nanos))
        .mixed();
  }

  /** The same, with a read-write lock for its fix. */
  static Step guardedTable(long nanos, boolean fixed) {
    return table(nanos, fixed).mixed();
  }

  /** A table that only the {@link #REFRESHER} changes. */
  static Step refreshedTable(long nanos, boolean fixed) {
    Sides table = table(nanos, fixed);
    return (worker, state) -> (worker == REFRESHER ? table.put : table.get).run(worker, state);
  }

  /** Every worker uses both of two values that have nothing to do with each other. */
  static Step twoValues(long nanos, boolean fixed) {
    long[] first = new long[SLOTS];
    long[] second = new long[SLOTS];
    Object secondLock = fixed ? second : first;
    return (worker, state) -> {
      if ((state >>> 40) % 2 == 0) {
        synchronized (first) {
          first[SLOTS / 2] = Work.about(first[SLOTS / 2] + state, nanos);
          return first[SLOTS / 2];
        }
      }
      synchronized (secondLock) {
        second[SLOTS / 2] = Work.about(second[SLOTS / 2] + state, nanos);
        return second[SLOTS / 2];
      }
    };
  }

  /** The waiting is at a needless check, but without that it would be at the write that follows. */
  static Step checkThenWrite(long nanos, boolean unusedFixed) {
    long[] chain = new long[SLOTS];
    return (worker, state) -> {
      synchronized (chain) {
        if (chain[0] != 0) {
          return state;
        }
      }
      synchronized (chain) {
        chain[SLOTS / 2] = Work.about(chain[SLOTS / 2] + state, nanos);
        return chain[SLOTS / 2];
      }
    };
  }

  private static Sides table(long nanos, boolean fixed) {
    long[] table = new long[SLOTS];
    if (fixed) {
      ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
      return new Sides(
          Locks.under(lock.readLock(), (worker, state) -> read(table, state, nanos)),
          Locks.under(lock.writeLock(), (worker, state) -> write(table, state, nanos)));
    }
    return new Sides(
        (worker, state) -> {
          synchronized (table) {
            return read(table, state, nanos);
          }
        },
        (worker, state) -> {
          synchronized (table) {
            return write(table, state, nanos);
          }
        });
  }

  /** Reads from start to end, so that the section cannot be narrowed. */
  private static long read(long[] table, long seed, long nanos) {
    long state = seed;
    for (int i = 0; i < READS; i++) {
      state = Work.about(state + table[(int) (state >>> 58)], nanos / READS);
    }
    return state;
  }

  private static long write(long[] table, long seed, long nanos) {
    long state = read(table, seed, nanos);
    table[(int) (state >>> 58)] = state;
    return state;
  }
}
