package dev.perfplay.agent.probe.access;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a modelled call, whose instructions no probe counts. The clock cannot tell for a
 * short one: between probes that have yet to be compiled, {@code String.length} takes a
 * microsecond.
 */
public final class CallCost {
  // In place of a number of steps: ask the clock, or ask it but go no higher than the data's size.
  static final int TIMED = -1;
  static final int LINEAR = -2;

  public static final int TRIVIAL = 10;

  private static final int FLOATING_POINT_FUNCTION = 40;
  private static final long LINEAR_CALL = 80;
  private static final long STEPS_FOR_EACH_ELEMENT = 4;
  private static final long STEPS_FOR_EACH_NANOSECOND = 2;
  private static final long PROBE_NANOS = 120;

  /** A longer call was blocked or pre-empted, which is not work. */
  private static final long LONGEST_MEASURED = 50_000;

  /** A first call is mostly linking. */
  private static final long LONGEST_FIRST = 500;

  private CallCost() {}

  /** The steps of a method whose work is always the same, or else how to find them. */
  public static int of(int model, Class<?> declaring, String name, String descriptor) {
    return switch (model) {
      case Model.UNSAFE, Model.VAR_HANDLE -> name.endsWith("Memory") ? TIMED : TRIVIAL;
      case Model.ASKS ->
          declaring == Class.class || declaring == ClassLoader.class ? TIMED : TRIVIAL;
      case Model.ARRAY_COPY, Model.COPY_OF, Model.CLONE -> LINEAR;
      case Model.VALUES, Model.VALUES_OR_FOLLOW ->
          CharSequence.class.isAssignableFrom(declaring)
              ? ofText(name)
              : ofNumber(declaring, descriptor);
      default -> TIMED;
    };
  }

  /** The most steps of a linear call on so many characters and elements. */
  public static long linearSteps(long size) {
    return LINEAR_CALL + STEPS_FOR_EACH_ELEMENT * size;
  }

  static int sizeOf(@Nullable Object value) {
    if (value instanceof String text) {
      return text.length();
    }
    return value != null && value.getClass().isArray() ? Array.getLength(value) : 0;
  }

  /** Counts a call as at most twice the fastest of late, so that a stall is not taken for work. */
  static long measuredSteps(Code code, long nanos) {
    if (nanos <= 0 || nanos >= LONGEST_MEASURED) {
      return 0;
    }
    long fastest = code.fastestNanos;
    long allowed = fastest == 0 ? LONGEST_FIRST : 2 * fastest;
    long slower = fastest + fastest / 8 + 1;
    code.fastestNanos = (int) (fastest == 0 || nanos < slower ? nanos : slower);
    long work = (nanos < allowed ? nanos : allowed) - PROBE_NANOS;
    return work > 0 ? TRIVIAL + work * STEPS_FOR_EACH_NANOSECOND : TRIVIAL;
  }

  private static int ofText(String name) {
    return switch (name) {
      case "length", "isEmpty", "charAt", "hashCode", "setLength" -> TRIVIAL;
      case "matches", "split", "replaceAll", "replaceFirst", "format", "formatted" -> TIMED;
      default -> LINEAR;
    };
  }

  private static int ofNumber(Class<?> declaring, String descriptor) {
    if ((declaring == Math.class || declaring == StrictMath.class) && descriptor.endsWith("D")) {
      return FLOATING_POINT_FUNCTION;
    }
    return descriptor.contains("String") || descriptor.contains("[") ? LINEAR : TRIVIAL;
  }
}
