package programs;

/**
 * Two threads allocate the same for every section, but the work between sections keeps changing. It
 * prints how many there were.
 */
public final class ChangesPace {
  private static final long RUN_NANOS = 5_000_000_000L;
  private static final long PHASE_NANOS = 170_000_000;

  private long sections;
  private long[] newest = {0};

  synchronized long swap(long[] next) {
    long old = newest[0];
    newest = next;
    sections++;
    return old;
  }

  private void work(long start) {
    long value = 1;
    for (long age = 0; age < RUN_NANOS; age = System.nanoTime() - start) {
      for (int round = age / PHASE_NANOS % 2 == 0 ? 1000 : 2000; round > 0; round--) {
        value = value * 31 + (value >>> 7);
      }
      value += swap(new long[] {value, age, 0, 0, 0, 0, 0, 0});
    }
  }

  public static void main(String[] args) throws InterruptedException {
    ChangesPace shared = new ChangesPace();
    long start = System.nanoTime();
    Thread other = new Thread(() -> shared.work(start));
    other.start();
    shared.work(start);
    other.join();
    System.out.println(shared.sections);
  }
}
