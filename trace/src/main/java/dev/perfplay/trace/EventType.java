package dev.perfplay.trace;

/**
 * What an {@link Event} says, and which of its fields it uses. The others are zero. The binary
 * format stores the ordinal, so new types go at the end.
 *
 * <p>On {@link #END}, {@link #FORK}, {@link #JOIN}, {@link #IDLE}, {@link #SIGNAL} and {@link
 * #AWAIT}, {@code count} is the thread's running total of the sections that {@link #COUNT} reports.
 */
public enum EventType {
  /** The thread began, or was first seen. Uses {@code name}. */
  START,
  /** The thread ended. Uses {@code count}. */
  END,
  /** Started the thread {@code target}. Uses {@code count}. */
  FORK,
  /** Saw the end of the thread {@code target}. Uses {@code waited} and {@code count}. */
  JOIN,
  /**
   * Took the lock {@code target} after {@code waited}, which includes the cost of a free lock. Uses
   * {@code site}, {@code stack}, {@code name} (the lock's class or symbol) and {@code flags}. After
   * a timed condition wait that ran out, {@code value} is its timeout in nanoseconds.
   *
   * <p>A release can be late or missing, so taking a lock that another thread holds exclusively
   * ends that thread's section.
   */
  ACQUIRE,
  /** As {@link #ACQUIRE}, for the read side of a read-write lock. */
  ACQUIRE_SHARED,
  /** Let go of the lock {@code target}. Uses {@code steps}. Without an acquire it means nothing. */
  RELEASE,
  /** A try or timed acquire gave up. Uses the fields of {@link #ACQUIRE}. */
  ACQUIRE_FAILED,
  /**
   * Was blocked for {@code waited} and woken by no recorded thread. Uses {@code reason}, {@code
   * site}, {@code stack}, {@code count} and {@code flags}.
   */
  IDLE,
  /**
   * Read {@code value} from the location ({@code target}, {@code slot}). Two locations are either
   * equal or disjoint. Uses {@code name} (the field or symbol), {@code site} (the instruction) and
   * {@code steps}. Values are hashed: only their equality means anything.
   */
  READ,
  /** As {@link #READ}, and replaced {@code previous} with {@code value}. */
  WRITE,
  /**
   * As {@link #READ}, and applied {@code op} with the operand {@code value}, which is kept as it
   * was for {@code or} and {@code and}.
   */
  UPDATE,
  /** As {@link #READ} with no value: a call that cannot be seen into, on that location. */
  OPAQUE,
  /**
   * The open sections made accesses that were not recorded. {@code name} and {@code site} say why.
   */
  UNKNOWN,
  /**
   * Raised the token {@code target}. Uses {@code count}. The {@code reason} may say that the token
   * is a condition, of the lock with that id or else of the innermost one held.
   */
  SIGNAL,
  /**
   * Followed the latest signal of the token {@code target}, if there is one. Uses the fields of
   * {@link #IDLE}.
   */
  AWAIT,
  /**
   * The method that opened the section on the lock {@code target} called {@code name} at {@code
   * site}. Uses {@code steps}. The call lasts until the next {@link #RETURN} or release of that
   * lock.
   */
  CALL,
  /** That call returned. Uses {@code target} and {@code steps}. */
  RETURN,
  /**
   * On {@link Event#RECORDER}: a window of the kind {@code window} begins, and the last one ends.
   * Uses {@code flags}. A trace is {@link WindowKind#COMPLETE} until its first window.
   */
  WINDOW,
  /**
   * On {@link Event#RECORDER}, just before a window ends: the thread {@code target} began {@code
   * count} sections at {@code site} in that window, whether or not they have events. The site has
   * no {@code via}. A site without counts in a window was not shared or not used.
   */
  COUNT,
  /**
   * On {@link Event#RECORDER}, just before a window ends: the thread {@code target} used {@code
   * value} nanoseconds of CPU in that window. With {@code target} {@link Event#RECORDER} it is what
   * the recorder and the runtime's compilers used.
   */
  CPU,
  /**
   * With the others paused, the thread did {@code count} counted sections in {@code value} ns of
   * CPU.
   */
  SOLO,
  /**
   * On {@link Event#RECORDER}: the collector stopped the program for {@code waited} in this window.
   */
  PAUSE,
  /** The program reached the mark {@code name}. */
  MARK,
  /**
   * On {@link Event#RECORDER}: the region of the acquire site {@code target} holds the store or
   * call {@code name} at {@code site}, which no access window saw run. The acquire site has no
   * {@code via}.
   */
  NEVER_RAN,
  /**
   * On {@link Event#RECORDER}: the thread {@code target} is in a deadlock, waiting at {@code site}
   * for the lock {@code name}, which the thread {@code value} holds. Uses {@code stack}.
   */
  DEADLOCKED;

  /** Whether this is a read, write, update or opaque access. */
  public boolean isAccess() {
    return this == READ || this == WRITE || this == UPDATE || this == OPAQUE;
  }

  /** Whether this takes a lock, on either side. */
  public boolean isAcquire() {
    return this == ACQUIRE || this == ACQUIRE_SHARED;
  }
}
