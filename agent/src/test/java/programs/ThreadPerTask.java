package programs;

import java.util.concurrent.Semaphore;

/** Contends for one lock from short-lived threads, virtual or not, for so many seconds. */
public final class ThreadPerTask {
  private static final int AT_ONCE = 4;

  private static long state = 1;

  private static synchronized void step() {
    for (int i = 0; i < 200; i++) {
      state = state * 31 + (state >>> 7);
    }
  }

  public static void main(String[] args) throws Exception {
    boolean virtual = args[0].equals("virtual");
    int steps = virtual ? 300 : 10_000;
    Semaphore room = new Semaphore(AT_ONCE);
    Runnable task =
        () -> {
          for (int i = 0; i < steps; i++) {
            step();
          }
          room.release();
        };
    long end = System.nanoTime() + Long.parseLong(args[1]) * 1_000_000_000;
    while (System.nanoTime() < end) {
      room.acquire();
      if (virtual) {
        Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
      } else {
        new Thread(task).start();
      }
    }
    room.acquire(AT_ONCE);
  }
}
