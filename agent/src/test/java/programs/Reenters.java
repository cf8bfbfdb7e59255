package programs;

/** Two threads share a monitor whose section takes it again. It prints how many sections ran. */
public final class Reenters {
  private static final long NANOS = 1_500_000_000;

  private long sections;

  synchronized void outer() {
    inner();
  }

  synchronized void inner() {
    sections++;
  }

  void work(long nanos) {
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
      outer();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    // Both sites use up their samples, so that the inner one may later be sampled alone.
    new Reenters().work(NANOS / 5);
    Reenters shared = new Reenters();
    Thread other = new Thread(() -> shared.work(NANOS));
    other.start();
    shared.work(NANOS);
    other.join();
    System.out.println(shared.sections);
  }
}
