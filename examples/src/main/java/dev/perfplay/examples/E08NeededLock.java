package dev.perfplay.examples;

/**
 * Each link of a hash chain is computed from the one before. The threads wait, and they must.
 *
 * <p>There is no fix.
 */
public final class E08NeededLock {
  private long head = 1;

  private E08NeededLock() {}

  private synchronized void extend() { // expect: true-conflict none
    head = Work.micros(20, head);
  }

  public static void main(String[] args) throws InterruptedException {
    var chain = new E08NeededLock();
    Run.Operation link =
        (thread, i) -> {
          chain.extend();
          return Work.micros(5, i);
        };
    long sum = Run.of(args).repeat(30_000, link);
    Run.printChecksum(sum + chain.head);
  }
}
