package programs;

import java.util.concurrent.Semaphore;

/** Contends for one lock from short-lived threads, which are virtual if the argument says so. */
public final class ThreadPerTask {
  private static final int AT_ONCE = 4;
  private static final long RUN_NANOS = 3_000_000_000L;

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
    for (long end = System.nanoTime() + RUN_NANOS; System.nanoTime() < end; ) {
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
