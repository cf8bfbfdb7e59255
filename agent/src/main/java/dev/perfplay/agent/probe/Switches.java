package dev.perfplay.agent.probe;

import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the recorder's thread tells the probes. */
public final class Switches {
  public static final int OFF = 0;
  public static final int THINNED = 1;
  public static final int COUNT = 2;
  public static final int SOLO = 3;
  public static final int TIMING = 4;
  public static final int ACCESS = 5;
  public static final int COMPLETE = 6;

  static final long NO_REST = Long.MIN_VALUE;

  /** The kind of the current window. */
  public static volatile int window = OFF;

  /** Changes with every window. */
  public static volatile int windowSerial;

  public static volatile long windowStart;

  /** The time of the recorder's last tick: a clock that costs nothing to read. */
  public static volatile long coarseNow;

  /** Hot sites are muted for now, and the callers of explicit locks at muted sites keep silent. */
  static volatile boolean resting;

  /** How many rests have begun. */
  static volatile int rests;

  /** Differs from rest to rest by more than any thread's id. */
  static volatile long restKey = NO_REST;

  /** The recorder's thread is adding or removing probes. */
  public static volatile boolean redefining;

  public static volatile boolean allAccesses;

  /** Set when the program reaches the method at which recording is to start. */
  public static volatile boolean startReached;

  /** A platform thread's CPU time by its id, where the runtime can tell. */
  public static volatile @Nullable LongUnaryOperator cpuClock;

  /** What went wrong in a probe. The recorder's thread reports it and stops. */
  public static volatile @Nullable Throwable fault;

  /** What a hook threw. It is stored without a call, for which there may be no stack left. */
  public static volatile @Nullable Throwable thrownInHook;

  private Switches() {}

  public static void beginRest() {
    // In this order, a probe that sees the new number and no rest knows that the rest is over.
    resting = true;
    rests = rests + 1;
    restKey = (long) rests << 40;
  }

  public static void endRest() {
    restKey = NO_REST;
    resting = false;
  }

  /** Keeps a probe's failure away from the program. */
  public static void failed(Throwable cause) {
    // Running out of stack is the program's own doing, and passes.
    if (!(cause instanceof StackOverflowError)) {
      fault = cause;
      window = OFF;
    }
  }

  static long cpuTime(Thread thread) {
    LongUnaryOperator clock = cpuClock;
    return clock == null ? -1 : clock.applyAsLong(ThreadLogs.id(thread));
  }
}
