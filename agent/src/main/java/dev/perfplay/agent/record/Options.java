package dev.perfplay.agent.record;

import dev.perfplay.agent.instrument.Scope;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** The agent's options: {@code name} or {@code name=value}, separated by commas. */
public final class Options {
  private static final List<String> NAMES =
      List.of(
          "out",
          "complete",
          "all-accesses",
          "eager",
          "delay",
          "duration",
          "start-at",
          "include",
          "exclude",
          "solo",
          "max-size",
          "label",
          "owner",
          "stop-file",
          "children",
          "drop");

  private static final Map<String, Long> TIME_UNITS =
      Map.of("ms", 1_000_000L, "s", 1_000_000_000L, "m", 60_000_000_000L, "h", 3_600_000_000_000L);

  private static final Map<String, Long> SIZE_UNITS =
      Map.of("", 1L, "k", 1L << 10, "m", 1L << 20, "g", 1L << 30);
  private static final long DEFAULT_SIZE = 256L << 20;
  private static final String PID = "%p";

  /** As they were written. */
  private final Map<String, String> given;

  final long delayNanos;
  final long durationNanos;
  final long maxBytes;
  final long owner;

  private Options(Map<String, String> given) {
    this.given = given;
    delayNanos = amount("delay", TIME_UNITS, 0, "a time such as 2s");
    durationNanos = amount("duration", TIME_UNITS, Long.MAX_VALUE, "a time such as 10s");
    maxBytes =
        amount(
            "max-size",
            SIZE_UNITS,
            complete() ? Long.MAX_VALUE : DEFAULT_SIZE,
            "a size such as 50m");
    owner = amount("owner", Map.of("", 1L), 0, "a process id");
    if (has("start-at") && text("start-at").indexOf('#') <= 0) {
      throw new IllegalArgumentException(
          "start-at must be a method such as com.shop.Server#ready, not '"
              + text("start-at")
              + "'");
    }
  }

  /** Throws {@link IllegalArgumentException} with a message fit for the user. */
  public static Options parse(String text) {
    Map<String, String> given = new LinkedHashMap<>();
    for (String option : text.split(",", -1)) {
      int equals = option.indexOf('=');
      String name = equals < 0 ? option : option.substring(0, equals);
      if (NAMES.contains(name)) {
        given.put(name, equals < 0 ? "" : option.substring(equals + 1));
      } else if (!option.isEmpty()) {
        throw new IllegalArgumentException(
            "'" + name + "' is not one of the agent's options: " + String.join(", ", NAMES));
      }
    }
    return new Options(given);
  }

  public boolean has(String name) {
    return given.containsKey(name);
  }

  /** The value with its {@code %XX} escapes decoded, or empty. */
  public String text(String name) {
    String value = given.getOrDefault(name, "");
    return value.indexOf('%') < 0 && value.indexOf('+') < 0
        ? value
        : URLDecoder.decode(value.replaceAll("%(?![0-9a-fA-F]{2})", "%25"), StandardCharsets.UTF_8);
  }

  boolean complete() {
    return has("complete") || has("all-accesses");
  }

  boolean solo(boolean attached) {
    return has("solo") ? !List.of("off", "false", "no").contains(text("solo")) : !attached;
  }

  String out(long pid) {
    return (has("out") ? text("out") : "perfplay-%p.pptrace").replace(PID, Long.toString(pid));
  }

  Scope scope() {
    return new Scope(list("include"), list("exclude"), text("start-at"));
  }

  /** The same for a child process, which must write a file of its own. */
  String forChildren() {
    StringJoiner text = new StringJoiner(",");
    for (Map.Entry<String, String> option : given.entrySet()) {
      boolean shared = option.getKey().equals("out") && !text("out").contains(PID);
      if (!option.getKey().equals("children")) {
        text.add(option.getKey() + '=' + option.getValue() + (shared ? '.' + PID : ""));
      }
    }
    return text.toString();
  }

  private List<String> list(String name) {
    return text(name).isEmpty() ? List.of() : List.of(text(name).split(":", -1));
  }

  private long amount(String name, Map<String, Long> units, long fallback, String expected) {
    if (!has(name)) {
      return fallback;
    }
    String value = text(name).toLowerCase(Locale.ROOT);
    int end = 0;
    while (end < value.length() && !Character.isLetter(value.charAt(end))) {
      end++;
    }
    String problem = name + " must be " + expected + ", not '" + value + "'";
    Long unit = units.get(value.substring(end));
    if (unit == null || value.startsWith("-")) {
      throw new IllegalArgumentException(problem);
    }
    try {
      return new BigDecimal(value.substring(0, end))
          .multiply(BigDecimal.valueOf(unit))
          .toBigInteger()
          .longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }
}
