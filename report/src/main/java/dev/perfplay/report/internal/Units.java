package dev.perfplay.report.internal;

import dev.perfplay.analysis.Estimate;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Figures as people read them. */
public final class Units {
  private static final String[] TIME_UNITS = {"ns", "µs", "ms", "s"};

  private Units() {}

  /** Three significant digits and a unit, such as {@code 12.5 ms}. */
  public static String time(long nanos) {
    double value = (double) nanos;
    int unit = 0;
    while (Math.abs(value) >= 999.5 && unit < TIME_UNITS.length - 1) {
      value /= 1000;
      unit++;
    }
    double size = Math.abs(value);
    int decimals = unit == 0 || size >= 99.95 ? 0 : size >= 9.995 ? 1 : 2;
    return String.format(Locale.ROOT, "%." + decimals + "f %s", value, TIME_UNITS[unit]);
  }

  public static String factor(double ratio) {
    return String.format(Locale.ROOT, "%.2f×", ratio);
  }

  /** {@code 1.43× (1.30–1.55)}, without the range where it has no width. */
  public static String estimate(Estimate estimate) {
    String range = range(estimate);
    return factor(estimate.value()) + (range.isEmpty() ? "" : " (" + range + ")");
  }

  public static String range(Estimate estimate) {
    return factor(estimate.low()).equals(factor(estimate.high()))
        ? ""
        : String.format(Locale.ROOT, "%.2f–%.2f", estimate.low(), estimate.high());
  }

  /** A share from 0 to 1. It never rounds to none or to all. */
  public static String percent(double share) {
    if (share > 0 && share < 0.005) {
      return "<1%";
    }
    return share >= 0.995 && share < 1 ? ">99%" : Math.round(share * 100) + "%";
  }

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** An estimate keeps three digits: {@code about 18.9 million sections}. */
  public static String count(long count, String noun, boolean estimated) {
    if (!estimated) {
      return count(count, noun);
    }
    BigDecimal rounded = new BigDecimal(count, new MathContext(3));
    return rounded.longValue() < 1_000_000
        ? "about " + count(rounded.longValue(), noun)
        : "about "
            + rounded.movePointLeft(6).stripTrailingZeros().toPlainString()
            + " million "
            + noun
            + "s";
  }

  /** The first few items as a phrase: {@code a, b and 3 more}. */
  public static String list(List<String> items, int limit) {
    if (items.size() <= 1) {
      return String.join("", items);
    }
    int shown = items.size() <= limit ? items.size() - 1 : limit;
    String last = items.size() <= limit ? items.get(shown) : (items.size() - limit) + " more";
    return String.join(", ", items.subList(0, shown)) + " and " + last;
  }
}
