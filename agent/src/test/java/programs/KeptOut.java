package programs;

import java.util.concurrent.locks.LockSupport;

/** Two threads contend throughout. Many more come so seldom that most windows do not see them. */
public final class KeptOut {
  private static final long ABSENCE_NANOS = 200_000_000;
  private static final int ABSENTEES = 80;

  private long state;

  synchronized void step() {
    for (int i = 0; i < 500; i++) {
      state = state * 31 + (state >>> 7) + 1;
    }
  }

  void seldom(long firstNanos) {
    LockSupport.parkNanos(firstNanos);
    while (true) {
      step();
      LockSupport.parkNanos(ABSENCE_NANOS);
    }
  }

  void steadily(long nanos) {
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
      step();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    long nanos = Long.parseLong(args[0]) * 1_000_000_000;
    KeptOut shared = new KeptOut();
    for (int i = 0; i < ABSENTEES; i++) {
      long first = ABSENCE_NANOS * i / ABSENTEES;
      Thread absentee = new Thread(() -> shared.seldom(first));
      absentee.setDaemon(true);
      absentee.start();
    }
    Thread other = new Thread(() -> shared.steadily(nanos));
    other.start();
    shared.steadily(nanos);
    other.join();
  }
}
