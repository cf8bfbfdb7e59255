package dev.perfplay.cli.programs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Two threads read a table under one lock. The arguments are the sort of lock, the reads of each
 * thread, and what to do at the end: exit with a number, or {@code tell}, which exits with 9 if a
 * read was made without the lock.
 */
public final class Readers {
  private static final Object MONITOR = new Object();
  private static final ReentrantLock LOCK = new ReentrantLock();
  private static final Map<Integer, Integer> TABLE = new HashMap<>(Map.of(1, 2));
  private static final AtomicBoolean UNLOCKED = new AtomicBoolean();

  @SuppressWarnings("JdkObsolete") // A class with synchronized methods that loads before agents.
  private static final Map<Object, Integer> LEGACY = new Hashtable<>(TABLE);

  private static int writes;

  private Readers() {}

  public static void main(String[] args) throws InterruptedException {
    long reads = Long.parseLong(args[1]);
    String ending = args.length > 2 ? args[2] : "0";
    List<Thread> threads = new ArrayList<>();
    // Made here, or the threads would contend for its class even with no reads.
    Key key = new Key();
    for (int i = 0; i < 2; i++) {
      threads.add(new Thread(() -> readMany(args[0], key, reads, ending.equals("tell"))));
      threads.get(i).start();
    }
    System.out.println("reading " + System.getProperty("greeting", ""));
    for (Thread thread : threads) {
      thread.join();
    }
    boolean told = ending.equals("tell");
    System.exit(told ? (UNLOCKED.get() ? 9 : 0) : Integer.parseInt(ending));
  }

  private static void readMany(String sort, Key key, long reads, boolean tell) {
    for (long i = 0; i < reads; i++) {
      boolean held =
          switch (sort) {
            case "block" -> block();
            case "lock" -> lock();
            case "rare-writer" -> rareWriter(i == reads - 10);
            default -> LEGACY.get(key) == null;
          };
      if (tell && !held) {
        UNLOCKED.set(true);
      }
    }
  }

  private static boolean block() {
    synchronized (MONITOR) {
      return work() != 0;
    }
  }

  private static boolean lock() {
    LOCK.lock();
    try {
      return work() != 0 && LOCK.isLocked();
    } finally {
      LOCK.unlock();
    }
  }

  private static boolean rareWriter(boolean write) {
    synchronized (MONITOR) {
      if (write) {
        writes = writes * 2 + 1;
      }
      return work() != 0;
    }
  }

  private static long work() {
    long value = TABLE.get(1);
    for (int i = 0; i < 5000; i++) {
      value = value * value + i;
    }
    return value | 1;
  }

  /** Makes a map's own section long. */
  private static final class Key {
    @Override
    public int hashCode() {
      return (int) work();
    }

    @Override
    public boolean equals(Object other) {
      return other == this;
    }
  }
}
