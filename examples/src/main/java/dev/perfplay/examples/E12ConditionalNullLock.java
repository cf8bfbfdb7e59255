package dev.perfplay.examples;

/**
 * The paper's model of a null-lock: the only shared access is in a branch that is rarely taken.
 *
 * <p>The fix takes the lock inside that branch.
 */
public final class E12ConditionalNullLock {
  private long rejected;

  private E12ConditionalNullLock() {}

  private static boolean isDamaged(int packet) {
    return Work.micros(20, packet) % 500 == 0;
  }

  private void check(int packet) {
    synchronized (this) { // expect: null-lock remove
      if (isDamaged(packet)) {
        rejected++;
      }
    }
  }

  private void checkFixed(int packet) {
    if (isDamaged(packet)) {
      synchronized (this) {
        rejected++;
      }
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var filter = new E12ConditionalNullLock();
    Run.Operation receive =
        (thread, i) -> {
          if (run.fixed()) {
            filter.checkFixed(i);
          } else {
            filter.check(i);
          }
          return Work.micros(5, i);
        };
    long sum = run.repeat(30_000, receive);
    Run.printChecksum(sum + filter.rejected);
  }
}
