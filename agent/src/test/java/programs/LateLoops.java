package programs;

import java.io.IOException;

/** Two threads lock in one loop each, in a class that loads late. Dry runs cannot follow them. */
public final class LateLoops {
  private static final class Loops {
    private long total;

    void task(long end) {
      while (System.nanoTime() - end < 0) {
        synchronized (this) {
          BeyondDryRuns.ask();
          total++;
        }
      }
    }

    long function(long end) {
      while (System.nanoTime() - end < 0) {
        synchronized (this) {
          BeyondDryRuns.ask();
          total++;
        }
      }
      return end;
    }
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    ManyClasses.load(40);
    Loops loops = new Loops();
    long end = System.nanoTime() + 2_500_000_000L;
    Thread other = new Thread(() -> loops.function(end));
    other.start();
    loops.task(end);
    other.join();
    System.out.println(loops.total);
  }
}
