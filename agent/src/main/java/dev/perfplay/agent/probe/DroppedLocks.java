package dev.perfplay.agent.probe;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Tells the JDK's rewritten code which objects go without their lock: those that it was once seen
 * to lock on behalf of one of the finding's callers.
 */
public final class DroppedLocks {
  /** Comparing this many references is cheaper than hashing one. */
  private static final int FEW = 8;

  private static final int MOST = 4096;

  /** A stack costs microseconds, so after the first few only one miss in this many takes one. */
  private static final int SAMPLE = 1024;

  private static final ThreadLocal<Boolean> LOOKING = new ThreadLocal<>();

  // Both are replaced, never changed. A thread that sees an older one merely takes the lock.
  private static volatile Object[] few = new Object[0];
  private static volatile @Nullable IdentityHashMap<Object, Object> many;

  private static volatile Set<String> callers = Set.of();
  private static volatile @Nullable Runnable onFirst;
  private static int earlyLooks;

  private DroppedLocks() {}

  /** Each caller is {@code class#method:line}. */
  public static void begin(Set<String> wanted, Runnable whenFirstFound) {
    onFirst = whenFirstFound;
    callers = wanted;
  }

  public static boolean drops(Object lock) {
    for (Object dropped : few) {
      if (dropped == lock) {
        return true;
      }
    }
    IdentityHashMap<Object, Object> more = many;
    if (more != null && more.containsKey(lock)) {
      return true;
    }
    if (earlyLooks < SAMPLE) {
      earlyLooks++;
    } else if (ThreadLocalRandom.current().nextInt(SAMPLE) != 0) {
      return false;
    }
    look(lock);
    return false;
  }

  private static void look(Object lock) {
    if (lock == null || LOOKING.get() != null) {
      return;
    }
    LOOKING.set(true);
    try {
      if (callers.contains(caller())) {
        add(lock);
      }
    } finally {
      LOOKING.remove();
    }
  }

  private static String caller() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      String module = frame.getModuleName();
      boolean platform =
          module != null && (module.startsWith("java.") || module.startsWith("jdk."));
      if (!platform && !frame.getClassName().equals(DroppedLocks.class.getName())) {
        return frame.getClassName()
            + "#"
            + frame.getMethodName()
            + ":"
            + Math.max(0, frame.getLineNumber());
      }
    }
    return "";
  }

  private static synchronized void add(Object lock) {
    Object[] known = few;
    Runnable first = onFirst;
    if (known.length == 0 && first != null) {
      first.run();
    }
    if (known.length < FEW) {
      Object[] grown = Arrays.copyOf(known, known.length + 1);
      grown[known.length] = lock;
      few = grown;
      return;
    }
    IdentityHashMap<Object, Object> more = many;
    if (more == null || more.size() < MOST) {
      more = more == null ? new IdentityHashMap<>() : new IdentityHashMap<>(more);
      more.put(lock, lock);
      many = more;
    }
  }
}
