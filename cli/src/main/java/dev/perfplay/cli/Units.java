package dev.perfplay.cli;

import dev.perfplay.analysis.AnalysisOptions.AtMark;
import dev.perfplay.analysis.AnalysisOptions.AtTime;
import dev.perfplay.analysis.AnalysisOptions.Bound;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options: times, sizes, counts and ratios. */
final class Units {
  private static final Pattern AMOUNT = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+) ?(\\p{L}*)");
  private static final BigDecimal LARGEST = BigDecimal.valueOf(1L << 60);
  private static final long SECOND = 1_000_000_000;
  private static final Map<String, Long> NANOS =
      Map.of(
          "ns",
          1L,
          "us",
          1_000L,
          "µs",
          1_000L,
          "ms",
          1_000_000L,
          "s",
          SECOND,
          "m",
          60 * SECOND,
          "min",
          60 * SECOND,
          "h",
          3600 * SECOND);
  private static final Map<String, Long> BYTES =
      Map.of(
          "b", 1L, "k", 1L << 10, "kb", 1L << 10, "m", 1L << 20, "mb", 1L << 20, "g", 1L << 30,
          "gb", 1L << 30);

  private Units() {}

  /** A bare number counts seconds. */
  static Duration duration(String text) {
    long nanos = amount(text, NANOS, "s").orElse(0);
    if (nanos < 1_000_000) {
      throw not(text, "a time of 1ms or more, such as 500ms, 10s or 2m");
    }
    return Duration.ofNanos(nanos);
  }

  /** A time or else a mark. A bare number counts nanoseconds, as in a text trace. */
  static final class TimeOrMark implements ITypeConverter<Bound> {
    @Override
    public Bound convert(String text) {
      OptionalLong nanos = amount(text, NANOS, "ns");
      return nanos.isPresent() ? new AtTime(nanos.getAsLong()) : new AtMark(text);
    }
  }

  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      long bytes = amount(text, BYTES, "b").orElse(0);
      if (bytes < 64 << 10) {
        throw not(text, "a size of 64k or more, such as 50m or 1g");
      }
      return bytes;
    }
  }

  static final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("[1-9]\\d{0,5}")) {
        throw not(text, "a whole number from 1 to 999999");
      }
      return Integer.valueOf(text);
    }
  }

  static final class Speedup implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (!text.matches("[1-9]\\d*(\\.\\d+)?")) {
        throw not(text, "a speed-up of 1 or more, such as 1.10");
      }
      return Double.valueOf(text);
    }
  }

  private static OptionalLong amount(String text, Map<String, Long> units, String bareUnit) {
    Matcher amount = AMOUNT.matcher(text.toLowerCase(Locale.ROOT));
    if (!amount.matches()) {
      return OptionalLong.empty();
    }
    Long unit = units.get(amount.group(2).isEmpty() ? bareUnit : amount.group(2));
    if (unit == null) {
      return OptionalLong.empty();
    }
    BigDecimal value = new BigDecimal(amount.group(1)).multiply(BigDecimal.valueOf(unit));
    return OptionalLong.of(value.min(LARGEST).longValue());
  }

  private static TypeConversionException not(String text, String expected) {
    return new TypeConversionException("'" + text + "' is not " + expected);
  }
}
