package dev.perfplay.examples;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The paper's case 7, MySQL bug 37844. One thread at a time may search the query cache, and the
 * others spin for a while before they block.
 *
 * <p>The fix searches a concurrent map.
 */
public final class E22QueryCacheSearch {
  private static final int QUERIES = 64;
  private static final int SPINS = 3;

  private final Lock guard = new ReentrantLock();
  private final Map<Integer, Integer> results = new HashMap<>();
  private final Map<Integer, Integer> concurrent = new ConcurrentHashMap<>();

  private E22QueryCacheSearch() {
    for (int query = 0; query < QUERIES; query++) {
      results.put(query, query * query);
    }
    concurrent.putAll(results);
  }

  private static long search(Map<Integer, Integer> cache, int query) {
    return Work.micros(30, cache.getOrDefault(query % QUERIES, 0));
  }

  private boolean spinForLock() {
    for (int spin = 0; spin < SPINS; spin++) {
      if (guard.tryLock()) {
        return true;
      }
      Thread.onSpinWait();
    }
    return false;
  }

  private long lookUp(int query) {
    if (!spinForLock()) {
      guard.lock(); // expect: read-read share
    }
    try {
      return search(results, query);
    } finally {
      guard.unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var cache = new E22QueryCacheSearch();
    Run.printChecksum(
        run.repeat(
            18_000,
            (thread, i) ->
                Work.micros(8, run.fixed() ? search(cache.concurrent, i) : cache.lookUp(i))));
  }
}
