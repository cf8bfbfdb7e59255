package dev.perfplay.agent.probe.access;

/**
 * The steps of a modelled call, whose instructions no probe counts. The clock cannot tell for a
 * short one: between probes that have yet to be compiled, {@code String.length} takes a
 * microsecond.
 */
final class CallCost {
  /** In place of a number of steps. */
  static final int TIMED = -1;

  static final int TRIVIAL = 10;

  private static final int FLOATING_POINT_FUNCTION = 40;
  private static final long STEPS_FOR_EACH_NANOSECOND = 2;
  private static final long PROBE_NANOS = 120;

  /** A longer call was blocked or pre-empted, which is not work. */
  private static final long LONGEST_MEASURED = 50_000;

  /** A first call is mostly linking. */
  private static final long LONGEST_FIRST = 500;

  private CallCost() {}

  /** The steps of a method whose work does not grow with its arguments, or {@link #TIMED}. */
  static int fixedSteps(int model, Class<?> declaring, String name, String descriptor) {
    if ((declaring == Math.class || declaring == StrictMath.class) && descriptor.endsWith("D")) {
      return FLOATING_POINT_FUNCTION;
    }
    boolean trivial =
        switch (model) {
          case Model.UNSAFE, Model.VAR_HANDLE -> !name.endsWith("Memory");
          case Model.ASKS -> declaring != Class.class && declaring != ClassLoader.class;
          case Model.VALUES, Model.VALUES_OR_FOLLOW ->
              CharSequence.class.isAssignableFrom(declaring)
                  ? isTrivialOnText(name)
                  : !descriptor.contains("String") && !descriptor.contains("[");
          default -> false;
        };
    return trivial ? TRIVIAL : TIMED;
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

  private static boolean isTrivialOnText(String name) {
    return name.equals("length")
        || name.equals("isEmpty")
        || name.equals("charAt")
        || name.equals("hashCode")
        || name.equals("setLength");
  }
}
