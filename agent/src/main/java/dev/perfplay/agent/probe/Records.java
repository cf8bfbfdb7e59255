package dev.perfplay.agent.probe;

/**
 * The records in a thread's buffer. Each is a header, which holds the type, the flags and a site or
 * code number, and then five words.
 */
public final class Records {
  public static final int WORDS = 6;

  /** Time. */
  public static final int START = 0;

  /** Time, nothing, nothing, running total. */
  public static final int END = 1;

  /** Time, thread, waited, running total. */
  public static final int FORK = 2;

  public static final int JOIN = 3;

  /** Time, lock, waited, timeout; with the lock's class or a {@link StackSample} attached. */
  public static final int ACQUIRE = 4;

  public static final int ACQUIRE_SHARED = 5;
  public static final int ACQUIRE_FAILED = 6;

  /** Time, lock, steps. */
  public static final int RELEASE = 7;

  /** Time, token, waited, running total, the key of its place. The header has the reason. */
  public static final int IDLE = 8;

  public static final int SIGNAL = 9;
  public static final int AWAIT = 10;

  /** Object and name, slot, value, previous value or operation, steps. */
  public static final int READ = 11;

  public static final int WRITE = 12;
  public static final int UPDATE = 13;
  public static final int OPAQUE = 14;

  /** The reason is attached. */
  public static final int UNKNOWN = 15;

  /** Nothing, lock, steps. */
  public static final int CALL = 16;

  public static final int RETURN = 17;

  /** Time, CPU time, sections. */
  public static final int SOLO = 18;

  /** Time; the name is attached. */
  public static final int MARK = 19;

  // These flags have the values that the trace gives them.
  public static final int TRACED = 1;
  public static final int AFTER_WAIT = 2;
  public static final int ESTIMATED_WAIT = 4;
  public static final int HOLDING = 8;
  public static final int MEMORY_ORDER = 32;

  /** Another thread released the lock during the wait. For the recorder's own use. */
  public static final int CONTENDED = 1 << 12;

  /** The attached class is itself the lock. For the recorder's own use. */
  public static final int CLASS_LOCK = 1 << 13;

  /** A long wait for a monitor that ended with its release. For the recorder's own use. */
  public static final int SPUN = 1 << 14;

  /** One that ended some time after. For the recorder's own use. */
  public static final int PARKED = 1 << 15;

  private Records() {}

  public static long header(int type, int flags, int place) {
    return type | flags << 8 | (long) place << 32;
  }

  public static int type(long header) {
    return (int) header & 0xff;
  }

  public static int flags(long header) {
    return (int) header >>> 8;
  }

  public static int place(long header) {
    return (int) (header >>> 32);
  }
}
