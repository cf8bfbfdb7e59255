package dev.perfplay.bench.programs;

import java.text.SimpleDateFormat;
import java.util.Date;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.LongStream;

/** A critical section for each remedy, as it is and as it is fixed. */
final class Locks {
  /** Makes a step whose section takes about {@code nanos}. */
  interface Maker {
    Step make(long nanos, boolean fixed);
  }

  /** Written values sit in the middle of an array, so that they share a cache line with nothing. */
  private static final int PADDED = 32;

  private static final int MIDDLE = PADDED / 2;

  private Locks() {}

  /** Guards nothing. */
  static Step needless(long nanos, boolean fixed) {
    Object lock = new Object();
    if (fixed) {
      return (worker, state) -> Work.about(state, nanos);
    }
    return (worker, state) -> {
      synchronized (lock) {
        return Work.about(state, nanos);
      }
    };
  }

  /** Guards nothing either, and its waiters always park. */
  static Step fair(long nanos, boolean fixed) {
    Step work = needless(nanos, true);
    return fixed ? work : under(new ReentrantLock(true), work);
  }

  /** Looks a key up in a map that nobody changes. */
  static Step lookUp(long nanos, boolean fixed) {
    Map<Integer, Long> map = fixed ? new ConcurrentHashMap<>() : new HashMap<>();
    for (int key = 0; key < 64; key++) {
      map.put(key, key * 31L);
    }
    if (fixed) {
      return (worker, state) -> Work.about(state + map.getOrDefault((int) state & 63, 0L), nanos);
    }
    return (worker, state) -> {
      synchronized (map) {
        return Work.about(state + map.getOrDefault((int) state & 63, 0L), nanos);
      }
    };
  }

  /** Reads a table under a {@code ReentrantLock}. The fix is the read side of a read-write lock. */
  static Step reader(long nanos, boolean fixed) {
    long[] table = LongStream.range(0, 64).toArray();
    Lock lock = fixed ? new ReentrantReadWriteLock().readLock() : new ReentrantLock();
    return (worker, state) -> {
      lock.lock();
      try {
        return Work.about(state + table[(int) state & 63], nanos);
      } finally {
        lock.unlock();
      }
    };
  }

  /** One lock for two accounts, each of which has its own worker. */
  static Step twoAccounts(long nanos, boolean fixed) {
    long[][] accounts = new long[2][PADDED];
    Object[] locks = fixed ? accounts : new Object[] {accounts, accounts};
    return (worker, state) -> {
      synchronized (locks[worker % 2]) {
        long[] account = accounts[worker % 2];
        account[MIDDLE] = Work.about(account[MIDDLE] + state, nanos);
        return account[MIDDLE];
      }
    };
  }

  /** Counts hits. */
  static Step counter(long nanos, boolean fixed) {
    AtomicLong atomic = new AtomicLong();
    long[] hits = new long[PADDED];
    if (fixed) {
      return (worker, state) -> {
        atomic.getAndIncrement();
        return Work.about(state, nanos);
      };
    }
    return (worker, state) -> {
      synchronized (hits) {
        hits[MIDDLE]++;
        return Work.about(state, nanos);
      }
    };
  }

  /** Fills a shared buffer and reads it back. */
  static Step scratch(long nanos, boolean fixed) {
    long[] shared = new long[PADDED];
    ThreadLocal<long[]> own = ThreadLocal.withInitial(() -> new long[PADDED]);
    if (fixed) {
      return (worker, state) -> digest(own.get(), state, nanos);
    }
    return (worker, state) -> {
      synchronized (shared) {
        return digest(shared, state, nanos);
      }
    };
  }

  /** Formats dates, which takes as long as it takes. */
  @SuppressWarnings("JavaUtilDate") // The legacy formatter is the point.
  static Step dateFormat(long unusedNanos, boolean fixed) {
    SimpleDateFormat shared = newFormat();
    ThreadLocal<SimpleDateFormat> own = ThreadLocal.withInitial(Locks::newFormat);
    if (fixed) {
      return (worker, state) -> state + own.get().format(new Date(state >>> 24)).hashCode();
    }
    return (worker, state) -> {
      Date date = new Date(state >>> 24);
      synchronized (shared) {
        return state + shared.format(date).hashCode();
      }
    };
  }

  /** Computes an entry under the lock, although only its last tenth needs the chain. */
  static Step journal(long nanos, boolean fixed) {
    long[] chain = new long[PADDED];
    if (fixed) {
      return (worker, state) -> {
        long entry = Work.about(state, nanos * 9 / 10);
        synchronized (chain) {
          return extend(chain, entry, nanos / 10);
        }
      };
    }
    return (worker, state) -> {
      synchronized (chain) {
        return extend(chain, Work.about(state, nanos * 9 / 10), nanos / 10);
      }
    };
  }

  /** Waits for a slow device under a lock that guards nothing. */
  static Step slowDevice(long nanos, boolean fixed) {
    Object lock = new Object();
    if (fixed) {
      return (worker, state) -> {
        Work.sleep(nanos);
        return state;
      };
    }
    return (worker, state) -> {
      synchronized (lock) {
        Work.sleep(nanos);
        return state;
      }
    };
  }

  /** Every step depends on the one before, so there is no fix. */
  static Step chain(long nanos, boolean unusedFixed) {
    long[] chain = new long[PADDED];
    return (worker, state) -> {
      synchronized (chain) {
        return extend(chain, state, nanos);
      }
    };
  }

  /** A needless lock and then a needed one, which takes over the queue. */
  static Step twoLocks(long nanos, boolean fixed) {
    Step inner = chain(nanos * 9 / 10, false);
    Object outer = new Object();
    long[] table = LongStream.range(0, 64).toArray();
    Step lookUp = (worker, state) -> Work.about(state + table[(int) state & 63], nanos);
    if (fixed) {
      return (worker, state) -> inner.run(worker, lookUp.run(worker, state));
    }
    return (worker, state) -> {
      long found;
      synchronized (outer) {
        found = lookUp.run(worker, state);
      }
      return inner.run(worker, found);
    };
  }

  static Step under(Lock lock, Step step) {
    return (worker, state) -> {
      lock.lock();
      try {
        return step.run(worker, state);
      } finally {
        lock.unlock();
      }
    };
  }

  private static long extend(long[] chain, long entry, long nanos) {
    chain[MIDDLE] = Work.about(chain[MIDDLE] + entry, nanos);
    return chain[MIDDLE];
  }

  private static long digest(long[] buffer, long state, long nanos) {
    buffer[MIDDLE] = state;
    buffer[MIDDLE + 1] = Work.about(state, nanos);
    return buffer[MIDDLE] + buffer[MIDDLE + 1];
  }

  private static SimpleDateFormat newFormat() {
    return new SimpleDateFormat("yyyy-MM-dd HH:mm:ss.SSS", Locale.ROOT);
  }
}
