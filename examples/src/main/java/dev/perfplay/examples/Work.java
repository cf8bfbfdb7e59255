package dev.perfplay.examples;

/** Stands in for a program's own computation. It touches no memory. */
final class Work {
  private static final int STEPS_PER_MICROSECOND = 400;

  private Work() {}

  /** Scrambles {@code seed} for roughly that many microseconds. */
  static long micros(int micros, long seed) {
    long x = seed;
    for (int i = micros * STEPS_PER_MICROSECOND; i > 0; i--) {
      x = x * 6364136223846793005L + 1442695040888963407L;
      x ^= x >>> 29;
    }
    return x;
  }
}
