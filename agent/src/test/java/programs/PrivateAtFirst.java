package programs;

import dev.perfplay.marks.Marks;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Calls a synchronized method on objects that live for a moment, until the JIT has compiled it.
 * Then the same code gets a shared object, in the way that the argument names.
 */
public final class PrivateAtFirst {
  private static final long PHASE_MILLIS = 1000;

  private static class Tally {
    private long total;

    synchronized long add(int rounds) {
      for (int i = 0; i < rounds; i++) {
        total = total * 31 + (total >>> 7) + 1;
      }
      return total;
    }
  }

  private static final class SharedTally extends Tally {}

  private static final class Diary {
    private long entries;

    synchronized long write() {
      return ++entries;
    }
  }

  private static long pass(Tally shared, Diary diary, int rounds) {
    return diary.write() + (shared == null ? new Tally() : shared).add(rounds);
  }

  private static long work(Tally shared, int rounds) {
    Diary diary = new Diary();
    long sum = 0;
    for (long end = System.nanoTime() + PHASE_MILLIS * 1_000_000; System.nanoTime() < end; ) {
      // Both ways are taken from the start, so that nothing else discards the compiled code.
      sum += pass(shared, diary, rounds) + pass(null, diary, 1) + pass(new SharedTally(), diary, 1);
    }
    return sum;
  }

  private static long look(Tally tally) {
    synchronized (tally) {
      return tally.total;
    }
  }

  public static void main(String[] args) throws Exception {
    work(null, 100);
    Marks.mark("settled");
    work(null, 100);
    Marks.mark("shared");
    System.out.println("sharing");
    Tally shared = new SharedTally();
    ExecutorService others =
        args[0].equals("virtual")
            ? (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null)
            : Executors.newCachedThreadPool();
    if (args[0].equals("elsewhere")) {
      others.submit(() -> look(shared)).get();
      look(shared);
      work(shared, 100);
    } else {
      Future<?> first = others.submit(() -> work(shared, 5000));
      others.submit(() -> work(shared, 5000)).get();
      first.get();
    }
    others.shutdown();
  }
}
