package programs;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/** Writes under one outer lock, once over a thousand others have been taken inside it. */
public final class HoldsMany {
  private static final int MANY = 1100;
  private static final Lock OUTER = new ReentrantLock();
  private static final Lock[] STRIPES =
      Stream.generate(ReentrantLock::new).limit(MANY).toArray(Lock[]::new);

  private static int generation;

  private static synchronized void monitorAroundStripes(int next) {
    underAllStripes(next);
  }

  private static void explicitAroundStripes(int next) {
    OUTER.lock();
    try {
      underAllStripes(next);
    } finally {
      OUTER.unlock();
    }
  }

  private static void explicitAroundMonitors(int next) {
    OUTER.lock();
    try {
      descend(MANY, next);
    } finally {
      OUTER.unlock();
    }
  }

  private static void underAllStripes(int next) {
    for (Lock stripe : STRIPES) {
      stripe.lock();
    }
    generation = next;
    for (Lock stripe : STRIPES) {
      stripe.unlock();
    }
  }

  private static void descend(int depth, int next) {
    Lock stripe = STRIPES[depth % MANY];
    if (stripe.tryLock()) {
      stripe.unlock();
    }
    synchronized (STRIPES) {
      if (depth > 0) {
        descend(depth - 1, next);
      } else {
        generation = next;
      }
    }
  }

  public static void main(String[] args) {
    for (int round = 0; round < 6; round++) {
      monitorAroundStripes(3 * round + 1);
      explicitAroundStripes(3 * round + 2);
      explicitAroundMonitors(3 * round + 3);
    }
    System.out.println(generation);
  }
}
