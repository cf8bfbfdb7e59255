package programs;

/** Two threads take a lock as fast as they can, allocate for each section, and say how often. */
public final class ShortAndAllocating {
  private long sections;
  private long[] newest = {0};

  synchronized long swap(long[] next) {
    long old = newest[0];
    newest = next;
    sections++;
    return old;
  }

  private void work(long nanos) {
    long value = 1;
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
      value += swap(new long[] {value, 0, 0, 0});
    }
  }

  public static void main(String[] args) throws InterruptedException {
    long nanos = Long.parseLong(args[0]) * 1_000_000_000;
    ShortAndAllocating shared = new ShortAndAllocating();
    Thread other = new Thread(() -> shared.work(nanos));
    other.start();
    shared.work(nanos);
    other.join();
    System.out.println(shared.sections);
  }
}
