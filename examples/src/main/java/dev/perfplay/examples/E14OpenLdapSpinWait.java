package dev.perfplay.examples;

import java.util.concurrent.Phaser;

/**
 * OpenLDAP's spin-wait. Threads take a mutex again and again to see whether a slow thread has
 * dropped its reference to a file. They burn the processor time that it needs.
 *
 * <p>The fix is the paper's: a barrier.
 */
public final class E14OpenLdapSpinWait {
  private final Object mutex = new Object();
  private final Phaser barrier;
  private int filesReleased;

  private E14OpenLdapSpinWait(int parties) {
    barrier = new Phaser(parties);
  }

  private void release() {
    synchronized (mutex) {
      filesReleased++;
    }
  }

  private long spinUntilReleased(int file) {
    for (long state = file; ; state = Work.micros(2, state)) {
      synchronized (mutex) { // expect: read-read share
        state = Work.micros(10, state + filesReleased);
        // The work above stands for checking the file, which never gives 0.
        if (filesReleased > file || state == 0) {
          return file;
        }
      }
    }
  }

  private long use(int file, boolean fixed) {
    long contents = Work.micros(12_000, file);
    if (fixed) {
      barrier.arriveAndAwaitAdvance();
    } else {
      release();
    }
    return contents;
  }

  private long close(int file, boolean fixed) {
    if (fixed) {
      barrier.arriveAndAwaitAdvance();
      return file;
    }
    return spinUntilReleased(file);
  }

  public static void main(String[] args) throws InterruptedException {
    // An unfair monitor can keep the slow thread waiting throughout. With only two pollers, that
    // needed wait can be as long as theirs.
    Run run = Run.of(args).withExtraThreads(3);
    var pool = new E14OpenLdapSpinWait(run.threads());
    Run.printChecksum(
        run.repeat(
            60,
            (thread, i) -> thread == 0 ? pool.use(i, run.fixed()) : pool.close(i, run.fixed())));
  }
}
