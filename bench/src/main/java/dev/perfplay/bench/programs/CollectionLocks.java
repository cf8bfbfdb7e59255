package dev.perfplay.bench.programs;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.LongStream;

/**
 * Locks round a collection that every section changes. A concurrent one in its place is still
 * shared, so it keeps some of the lock's cost. A section takes as long as it takes.
 */
final class CollectionLocks {
  private static final int KEYS = 1024;

  private CollectionLocks() {}

  /** Trades a value for the oldest spare one. A concurrent deque would be slower than the lock. */
  static Step spares(long unusedNanos, boolean fixed) {
    Deque<Long> shared = newSpares();
    ThreadLocal<Deque<Long>> own = ThreadLocal.withInitial(CollectionLocks::newSpares);
    return fixed
        ? (worker, state) -> trade(own.get(), state)
        : under(shared, (worker, state) -> trade(shared, state));
  }

  static Step tally(long unusedNanos, boolean fixed) {
    return sums(fixed ? new ConcurrentHashMap<>() : new HashMap<>(), fixed);
  }

  static Step sortedTally(long unusedNanos, boolean fixed) {
    return sums(fixed ? new ConcurrentSkipListMap<>() : new TreeMap<>(), fixed);
  }

  private static Deque<Long> newSpares() {
    return new ArrayDeque<>(LongStream.range(0, 16).boxed().toList());
  }

  private static long trade(Deque<Long> spares, long state) {
    spares.addLast(state);
    return state + spares.removeFirst();
  }

  private static Step sums(Map<Integer, Long> map, boolean fixed) {
    Step step = (worker, state) -> state + map.merge((int) (state >>> 40) % KEYS, state, Long::sum);
    return fixed ? step : under(map, step);
  }

  private static Step under(Object monitor, Step step) {
    return (worker, state) -> {
      synchronized (monitor) {
        return step.run(worker, state);
      }
    };
  }
}
