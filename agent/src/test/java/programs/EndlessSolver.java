package programs;

/** Two threads stay in one nested loop, in a class that locks but starts no thread. */
public final class EndlessSolver {
  private EndlessSolver() {}

  static final class Solver {
    volatile boolean stopped;
    private long best;

    void solve() {
      long guess = 1;
      while (!stopped) {
        for (long step = 0; step < 300; step++) {
          guess = guess * 31 + (guess >>> 7);
        }
        offer(guess);
      }
    }

    synchronized void offer(long guess) {
      BeyondDryRuns.ask();
      for (int step = 0; step < 300; step++) {
        best = best * 31 + guess;
      }
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    Solver solver = new Solver();
    Thread[] threads = {new Thread(solver::solve), new Thread(solver::solve)};
    for (Thread thread : threads) {
      thread.start();
    }
    Thread.sleep(2500);
    solver.stopped = true;
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
