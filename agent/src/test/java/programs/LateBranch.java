package programs;

/**
 * Two threads contend in a class that has access probes from the start. Then a method with hundreds
 * of those probes takes two branches for the first time, one after the other.
 */
public final class LateBranch {
  private static final int ROUNDS = 1_000_000;
  private static long total;

  private LateBranch() {}

  private static int eight(int[] cells) {
    return cells[0] + cells[1] + cells[2] + cells[3] + cells[4] + cells[5] + cells[6] + cells[7];
  }

  private static int forty(int[] cells) {
    return eight(cells) + eight(cells) + eight(cells) + eight(cells) + eight(cells);
  }

  private static int work(int[] cells, int phase) {
    int sum = forty(cells) + forty(cells) + forty(cells) + forty(cells) + forty(cells);
    if (phase == 1) {
      sum++;
    }
    if (phase == 2) {
      sum--;
    }
    return sum;
  }

  private static synchronized void add(int[] cells) {
    BeyondDryRuns.ask();
    total += work(cells, 0);
  }

  public static void main(String[] arguments) throws InterruptedException {
    int[] cells = new int[8];
    long end = System.nanoTime() + 3_000_000_000L;
    Runnable contender =
        () -> {
          while (System.nanoTime() - end < 0) {
            add(cells);
          }
        };
    Thread other = new Thread(contender);
    other.start();
    contender.run();
    other.join();
    for (int phase = 0; phase <= 2; phase++) {
      for (int round = 0; round < ROUNDS; round++) {
        total += work(cells, phase);
      }
    }
    System.out.println(total);
  }
}
