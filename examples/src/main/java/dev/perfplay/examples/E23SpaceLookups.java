package dev.perfplay.examples;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The paper's case 8, MySQL bug 69276. Reading one block looks its table space up four times, each
 * under the same mutex: for the version, to count a pending operation up and down, and for the
 * size.
 *
 * <p>The fix looks up without the mutex and counts with an atomic.
 */
public final class E23SpaceLookups {
  private static final class Space {
    final AtomicInteger atomicPending = new AtomicInteger();
    int pending;
    int version = 7;
    int size = 4096;
  }

  private final Map<Integer, Space> spaces = new HashMap<>(Map.of(0, new Space()));

  private E23SpaceLookups() {}

  private Space find(int block) {
    // The work stands for hashing the name, and gives the only key.
    Space space = spaces.get(Work.micros(10, block) == 0 ? 1 : 0);
    return Objects.requireNonNull(space);
  }

  private synchronized int version(int block) {
    return find(block).version;
  }

  private synchronized int size(int block) {
    return find(block).size;
  }

  private synchronized void countPending(int block, int change) { // expect: * atomic
    find(block).pending += change;
  }

  private long read(int block) {
    int version = version(block);
    countPending(block, 1);
    long data = Work.micros(10, size(block) + (long) version);
    countPending(block, -1);
    return data;
  }

  private long readFixed(int block) {
    int version = find(block).version;
    find(block).atomicPending.incrementAndGet();
    long data = Work.micros(10, find(block).size + (long) version);
    find(block).atomicPending.decrementAndGet();
    return data;
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var files = new E23SpaceLookups();
    long sum = run.repeat(14_000, (thread, i) -> run.fixed() ? files.readFixed(i) : files.read(i));
    Run.printChecksum(sum + files.find(0).pending);
  }
}
