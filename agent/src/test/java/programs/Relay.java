package programs;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/**
 * Each section reads the result of the one before it and writes its own. So what a dry run says
 * that a section will write can be held against what the next one finds.
 */
public final class Relay {
  private record Key(int low, long high) {}

  private static final long MIX = 0x9E3779B97F4A7C15L;

  private final Lock explicit = new ReentrantReadWriteLock().writeLock();
  private final StampedLock stamped = new StampedLock();
  private long round;
  private long result;

  @SuppressWarnings("UnusedVariable") // Only its writes matter.
  private long optional;

  private Relay() {}

  private long nextRound() {
    return ++round;
  }

  synchronized long computes() throws Exception {
    long before = result;
    long number = nextRound();
    result = Computations.of((int) (number % Computations.KINDS), number * MIX);
    return before;
  }

  /** The JIT has no need to allocate these keys, and keeps the numbers in registers. */
  void takesLocals(int i) {
    long wide = i * MIX;
    double real = i / 3.0;
    float small = -i;
    Key key = new Key(-i, wide);
    Key absent = i < 0 ? key : null;
    synchronized (this) {
      nextRound();
      result +=
          key.low
              + key.high
              + wide
              + (long) real
              + (long) small
              + (absent == null ? i : 0)
              + result;
    }
  }

  void locksExplicitly(int i) throws InterruptedException {
    Key key = new Key(i, 4);
    explicit.lockInterruptibly();
    try {
      explicit.lock();
      try {
        nextRound();
      } finally {
        explicit.unlock();
      }
      result = result * 3 + key.low;
    } finally {
      explicit.unlock();
    }
    // Outside the section, where no dry run may go.
    optional = i;
  }

  void stamps(int i) {
    long stamp = stamped.writeLock();
    try {
      nextRound();
      result = result * 3 + (StampedLock.isWriteLockStamp(stamp) ? i : 0);
    } finally {
      stamped.unlock(stamp);
    }
    optional = i;
  }

  private long work(String method, long millis) {
    long end = System.nanoTime() + millis * 1_000_000;
    int i = 0;
    try {
      for (; (i & 63) != 0 || System.nanoTime() < end; i++) {
        switch (method) {
          case "computes" -> computes();
          case "takesLocals" -> takesLocals(i);
          case "locksExplicitly" -> locksExplicitly(i);
          default -> stamps(i);
        }
      }
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return i;
  }

  /** Runs the named method alone until it is compiled, and then in two threads. */
  public static void main(String[] args) throws InterruptedException {
    Relay relay = new Relay();
    long[] sections = {relay.work(args[0], 500), 0};
    Thread other = new Thread(() -> sections[1] = relay.work(args[0], 1500));
    other.start();
    sections[0] += relay.work(args[0], 1500);
    other.join();
    System.out.println("each once: " + (relay.round == sections[0] + sections[1]));
  }
}
