package dev.perfplay.examples;

import java.util.HashMap;
import java.util.Map;

/**
 * A price list is filled once and then only read, yet every quote takes its lock. This is the
 * program of {@code perfplay demo}.
 *
 * <p>The fix reads an immutable snapshot.
 */
public final class E01ReadRead {
  private static final int PRODUCTS = 100;

  private final Map<Integer, Integer> prices = new HashMap<>();
  private final Map<Integer, Integer> snapshot;

  private E01ReadRead() {
    for (int product = 0; product < PRODUCTS; product++) {
      prices.put(product, 100 + 7 * product);
    }
    snapshot = Map.copyOf(prices);
  }

  private synchronized long quote(int product) { // expect: read-read share
    return Work.micros(20, prices.getOrDefault(product, 0));
  }

  private long quoteFixed(int product) {
    return Work.micros(20, snapshot.getOrDefault(product, 0));
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var shop = new E01ReadRead();
    Run.Operation order =
        (thread, i) ->
            Work.micros(4, run.fixed() ? shop.quoteFixed(i % PRODUCTS) : shop.quote(i % PRODUCTS));
    Run.printChecksum(run.repeat(50_000, order));
  }
}
