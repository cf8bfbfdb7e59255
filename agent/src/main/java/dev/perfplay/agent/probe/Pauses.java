package dev.perfplay.agent.probe;

import jdk.internal.vm.annotation.DontInline;

/** Holds one of the program's threads back for a moment, without its noticing. */
public final class Pauses {
  private static final long INTERRUPTED = Memory.offset(Thread.class, "interrupted");

  private static final long NAP_NANOS = 1_000_000;

  private Pauses() {}

  /** Sleeps for a millisecond. Parking would eat a permit that is meant for the program. */
  @SuppressWarnings("ThreadPriorityCheck") // An interrupted thread cannot sleep.
  public static void nap(ThreadLog log) {
    boolean wasBusy = log.busy;
    log.busy = true;
    try {
      if (log.virtual) {
        // It may be inside the scheduler, so it keeps its carrier, whose permit is not its own.
        Memory.UNSAFE.park(false, NAP_NANOS);
      } else if (Memory.UNSAFE.getBooleanVolatile(log.thread, INTERRUPTED)) {
        Thread.yield();
      } else {
        Thread.sleep(1);
      }
    } catch (InterruptedException e) {
      // Calling interrupt() again would repeat what a subclass or a channel does on it.
      Memory.UNSAFE.putBooleanVolatile(log.thread, INTERRUPTED, true);
    } finally {
      log.busy = wasBusy;
    }
  }

  /**
   * Offers the thread's core to the recorder while that changes classes. The program gets little
   * done until it has finished, and on busy cores it would take three times as long.
   */
  @DontInline
  @SuppressWarnings("ThreadPriorityCheck") // With a core to spare, it rightly does nothing.
  static void giveWay(ThreadLog log) {
    if (Switches.redefining && !log.virtual && !log.held.anyCounted()) {
      Thread.yield();
    }
  }

  public static void report(ThreadLog log, long since) {
    long now = System.nanoTime();
    int flags = log.held.anyCounted() ? Records.HOLDING : 0;
    long header = Records.header(Records.IDLE, flags, Reasons.RECORDER);
    log.timed(header, now, 0, now - since, log.sections, 0, null);
  }
}
