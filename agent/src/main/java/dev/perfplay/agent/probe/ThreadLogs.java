package dev.perfplay.agent.probe;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Finds a thread's log by its id, several times faster than a {@code ThreadLocal} would. */
public final class ThreadLogs {
  private static final Unsafe UNSAFE = Memory.UNSAFE;
  private static final int BUCKETS = 1 << 15;
  private static final @Nullable ThreadLog[] TABLE = new ThreadLog[BUCKETS];
  private static final long THREAD_ID = Memory.offset(Thread.class, "tid");
  private static final long TABLE_BASE = ArrayLayout.base(ThreadLog[].class);
  private static final long TABLE_SCALE = UNSAFE.arrayIndexScale(ThreadLog[].class);
  private static final long NEWEST = Memory.offset(ThreadLogs.class, "newest");
  private static final long NUMBERS = Memory.offset(ThreadLogs.class, "numbers");
  private static final ThreadLogs SHARED = new ThreadLogs();
  private static final @Nullable Class<?> VIRTUAL = bootClass("java.lang.VirtualThread");
  private static final @Nullable Class<?> CARRIER = bootClass("jdk.internal.misc.CarrierThread");

  private volatile @Nullable ThreadLog newest;

  @SuppressWarnings("UnusedVariable") // Read by its offset.
  private volatile int numbers;

  private ThreadLogs() {}

  /** The calling thread's log, or null if nothing is to be recorded on it now. */
  public static @Nullable ThreadLog active() {
    if (Switches.window == Switches.OFF) {
      return null;
    }
    Thread thread = Thread.currentThread();
    ThreadLog log = find(thread);
    if (log == null) {
      log = begin(thread, System.nanoTime());
    }
    return log == null || log.busy ? null : log;
  }

  public static @Nullable ThreadLog find(Thread thread) {
    ThreadLog log = TABLE[bucket(thread)];
    while (log != null && log.thread != thread) {
      log = log.sameBucket;
    }
    return log;
  }

  public static long id(Thread thread) {
    return UNSAFE.getLong(thread, THREAD_ID);
  }

  @DontInline
  static @Nullable ThreadLog begin(Thread thread, long time) {
    if (id(thread) == 0) {
      // A thread that is attaching from native code runs its own constructor.
      return null;
    }
    if (isTheJvms(thread.getName())) {
      return ignore(thread);
    }
    // A carrier's time belongs to the virtual threads that it carries, so it has no events.
    boolean carrier = isCarrier(thread);
    int number = carrier ? 0 : UNSAFE.getAndAddInt(SHARED, NUMBERS, 1) + 1;
    ThreadLog log = new ThreadLog(thread, number, thread.getClass() == VIRTUAL);
    log.forked = thread != Thread.currentThread();
    log.busy = carrier;
    if (!carrier) {
      log.timed(Records.header(Records.START, 0, 0), time, 0, 0, 0, 0, null);
    }
    do {
      log.nextNew = SHARED.newest;
    } while (!UNSAFE.compareAndSetReference(SHARED, NEWEST, log.nextNew, log));
    insert(log);
    return log;
  }

  static boolean isCarrier(Thread thread) {
    return thread.getClass() == CARRIER;
  }

  /** The calling thread's log, if it is a carrier and windows are being recorded. */
  static @Nullable ThreadLog carrier() {
    Thread thread = Thread.currentThread();
    int window = Switches.window;
    if (window == Switches.OFF || window == Switches.COMPLETE || !isCarrier(thread)) {
      return null;
    }
    ThreadLog log = find(thread);
    return log != null ? log : begin(thread, 0);
  }

  private static boolean isTheJvms(@Nullable String name) {
    return "Reference Handler".equals(name)
        || "Finalizer".equals(name)
        || "Common-Cleaner".equals(name)
        || "DestroyJavaVM".equals(name)
        || "Signal Dispatcher".equals(name)
        || "Attach Listener".equals(name);
  }

  /** Keeps a thread out of the recording. */
  public static ThreadLog ignore(Thread thread) {
    ThreadLog log = new ThreadLog(thread, 0, false);
    log.busy = true;
    insert(log);
    return log;
  }

  /** A log that no probe finds and the recorder does not read. */
  public static ThreadLog detached() {
    return new ThreadLog(Thread.currentThread(), 0, false);
  }

  /** The logs begun since the last call, linked by {@link ThreadLog#nextNew}. */
  public static @Nullable ThreadLog takeNew() {
    return (ThreadLog) UNSAFE.getAndSetReference(SHARED, NEWEST, null);
  }

  /** For the recorder's thread alone: others only ever insert at the head. */
  public static void remove(ThreadLog log) {
    int bucket = bucket(log.thread);
    if (UNSAFE.compareAndSetReference(TABLE, address(bucket), log, log.sameBucket)) {
      return;
    }
    for (ThreadLog before = TABLE[bucket]; before != null; before = before.sameBucket) {
      if (before.sameBucket == log) {
        before.sameBucket = log.sameBucket;
        return;
      }
    }
  }

  /** Lets go of every thread, between recordings. */
  public static void clear() {
    for (int i = 0; i < BUCKETS; i++) {
      TABLE[i] = null;
    }
    SHARED.newest = null;
    SHARED.numbers = 0;
    EventBuffer.forgetBacklog();
    EndedThreads.clear();
    ConditionWaits.forgetMain();
  }

  private static void insert(ThreadLog log) {
    long address = address(bucket(log.thread));
    ThreadLog first;
    do {
      first = (ThreadLog) UNSAFE.getReferenceVolatile(TABLE, address);
      log.sameBucket = first;
    } while (!UNSAFE.compareAndSetReference(TABLE, address, first, log));
  }

  private static int bucket(Thread thread) {
    return (int) id(thread) & (BUCKETS - 1);
  }

  private static long address(int bucket) {
    return TABLE_BASE + bucket * TABLE_SCALE;
  }

  private static @Nullable Class<?> bootClass(String name) {
    try {
      return Class.forName(name, false, null);
    } catch (ClassNotFoundException beforeJdk21) {
      return null;
    }
  }
}
