package dev.perfplay.bench.programs;

import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;

/** A thread for each task, and a few tasks at a time, as in a server with a limit on requests. */
record TaskThreads(boolean virtual, int mostSteps) implements Shape {
  private static final int AT_ONCE = 8;

  static Shape platform(int mostSteps) {
    return new TaskThreads(false, mostSteps);
  }

  static Shape virtual(int mostSteps) {
    return new TaskThreads(true, mostSteps);
  }

  @Override
  public void run(Step step, int steps, long nanos) throws Exception {
    ThreadFactory threads = virtual ? virtualThreads() : Thread::new;
    int each = Math.max(1, Math.min(mostSteps, steps / AT_ONCE));
    Semaphore room = new Semaphore(AT_ONCE);
    for (int task = 0; task < steps / each; task++) {
      long seed = task + 1L;
      room.acquire();
      threads
          .newThread(
              () -> {
                Work.sink = Work.repeat(step, 0, seed, each);
                room.release();
              })
          .start();
    }
    room.acquire(AT_ONCE);
  }

  /** By reflection, since the benchmarks are built for JDK 17. */
  private static ThreadFactory virtualThreads() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }
}
