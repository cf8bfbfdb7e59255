package dev.perfplay.examples;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * pbzip2's consumers. While the queue is empty each takes its lock, and inside it a second lock,
 * only to read whether the producer is done.
 *
 * <p>The fix is the paper's: consumers wait, and the producer signals.
 */
public final class E15Pbzip2NestedRead {
  private final Queue<Long> fifo = new ArrayDeque<>();
  private final Object doneLock = new Object();
  private boolean producerDone;

  private E15Pbzip2NestedRead() {}

  private long produce(int blocks) {
    for (int i = 0; i < blocks; i++) {
      long block = Work.micros(12_000, i);
      synchronized (fifo) {
        fifo.add(block);
        fifo.notifyAll();
      }
    }
    synchronized (fifo) {
      synchronized (doneLock) {
        producerDone = true;
      }
      fifo.notifyAll();
    }
    return 0;
  }

  private boolean isProducerDone() {
    synchronized (doneLock) {
      // The work stands for the cost of the check, and never gives 0.
      return Work.micros(10, producerDone ? 1 : 2) == 0 || producerDone;
    }
  }

  private long consume() {
    long compressed = 0;
    while (true) {
      Long block;
      synchronized (fifo) { // expect: read-read|true-conflict share|replace
        if (fifo.isEmpty() && isProducerDone()) {
          return compressed;
        }
        block = fifo.poll();
      }
      compressed += block == null ? 0 : compress(block);
    }
  }

  private long consumeFixed() throws InterruptedException {
    long compressed = 0;
    while (true) {
      Long block;
      synchronized (fifo) {
        while (fifo.isEmpty() && !producerDone) {
          fifo.wait();
        }
        block = fifo.poll();
      }
      if (block == null) {
        return compressed;
      }
      compressed += compress(block);
    }
  }

  private static long compress(long block) {
    return Work.micros(3_000, block);
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args).withExtraThreads(1);
    var zip = new E15Pbzip2NestedRead();
    int blocks = run.scaled(60);
    Run.Operation consumer = (thread, i) -> run.fixed() ? zip.consumeFixed() : zip.consume();
    Run.printChecksum(
        run.once((thread, i) -> thread == 0 ? zip.produce(blocks) : consumer.apply(thread, i)));
  }
}
