package programs;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Hashtable;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Sections that take keys from their frames, which the JIT has no need to allocate. */
@SuppressWarnings("JdkObsolete")
public final class HiddenKeys {
  private static final class Key {
    final int low;
    final long high;

    Key(int low, long high) {
      this.low = low;
      this.high = high;
    }
  }

  private static final int BATCH = 10_000;

  private final Lock explicit = new ReentrantLock();
  private final Map<Object, Object> table = new Hashtable<>(Map.of("one", 1));
  private long optional;

  private HiddenKeys() {}

  void inBlock(int i) {
    Key first = new Key(i, 1);
    Key second = new Key(i, 2);
    Key third = i < 0 ? null : new Key(i, 3);
    synchronized (this) {
      if (first.low == second.low && third != null) {
        optional = third.high;
      }
    }
  }

  void inExplicitLock(int i) {
    Key first = new Key(i, 1);
    Key second = new Key(i, 2);
    Key third = i < 0 ? null : new Key(i, 3);
    explicit.lock();
    try {
      if (first.low == second.low && third != null) {
        optional = third.high;
      }
    } finally {
      explicit.unlock();
    }
  }

  private void batch(String method) {
    for (int i = 0; i < BATCH; i++) {
      switch (method) {
        case "inBlock" -> inBlock(i);
        case "inExplicitLock" -> inExplicitLock(i);
        // A real null looks the same, in a method that was loaded before the recorder.
        default -> table.getOrDefault("two", null);
      }
    }
  }

  /** Says whether some batch allocated no keys. */
  private boolean work(String method, long millis) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    boolean hidden = false;
    for (long end = System.nanoTime() + millis * 1_000_000; System.nanoTime() < end; ) {
      long before = threads.getCurrentThreadAllocatedBytes();
      batch(method);
      hidden |= threads.getCurrentThreadAllocatedBytes() - before < BATCH;
    }
    return hidden;
  }

  /** Runs the named method alone until it is compiled, and then in two threads. */
  public static void main(String[] args) throws InterruptedException {
    HiddenKeys keys = new HiddenKeys();
    boolean hidden = false;
    for (int tries = 0; tries < 100 && !hidden; tries++) {
      hidden = keys.work(args[0], 500);
    }
    Thread other = new Thread(() -> keys.work(args[0], 1200));
    other.start();
    keys.work(args[0], 1200);
    other.join();
    System.out.println("hidden: " + hidden + ", " + keys.optional);
  }
}
