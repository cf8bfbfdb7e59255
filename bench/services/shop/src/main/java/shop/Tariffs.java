package shop;

import java.util.ArrayList;
import java.util.List;

/** A table that never changes after start-up, behind the planted lock. */
final class Tariffs {
  private record Tariff(long base, long perGram) {
    long price(int grams) {
      long price = base + perGram * grams;
      for (int month = 0; month < 120; month++) {
        price += price / (200 + month);
      }
      return price;
    }
  }

  private final List<Tariff> table = new ArrayList<>();

  Tariffs() {
    for (int i = 0; i < 300; i++) {
      table.add(new Tariff(5000 - 13 * i, 1 + i % 17));
    }
  }

  synchronized long cheapest(int grams) {
    return cheapestUnlocked(grams);
  }

  long cheapestUnlocked(int grams) {
    long cheapest = Long.MAX_VALUE;
    for (Tariff tariff : table) {
      cheapest = Math.min(cheapest, tariff.price(grams));
    }
    return cheapest;
  }
}
