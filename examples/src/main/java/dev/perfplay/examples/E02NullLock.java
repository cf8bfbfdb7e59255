package dev.perfplay.examples;

/**
 * A helper kept its {@code synchronized} after it lost its state, so the lock guards nothing.
 *
 * <p>The fix drops the lock.
 */
public final class E02NullLock {
  private E02NullLock() {}

  private static synchronized long digest(long message) { // expect: null-lock remove
    return Work.micros(20, message);
  }

  private static long digestFixed(long message) {
    return Work.micros(20, message);
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    Run.printChecksum(
        run.repeat(
            30_000, (thread, i) -> Work.micros(5, run.fixed() ? digestFixed(i) : digest(i))));
  }
}
