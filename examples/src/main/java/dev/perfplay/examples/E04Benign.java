package dev.perfplay.examples;

import java.util.concurrent.atomic.LongAdder;

/**
 * The sections write the same fields, but only add to them, so their order does not matter.
 *
 * <p>The fix counts with adders.
 */
public final class E04Benign {
  private final Object lock = new Object();
  private long requests;
  private long bytes;

  private final LongAdder requestAdder = new LongAdder();
  private final LongAdder byteAdder = new LongAdder();

  private E04Benign() {}

  private long serve(int request) {
    synchronized (lock) { // expect: benign atomic
      requests++;
      long length = Work.micros(20, request) & 0xfff;
      bytes += length;
      return length;
    }
  }

  private long serveFixed(int request) {
    requestAdder.increment();
    long length = Work.micros(20, request) & 0xfff;
    byteAdder.add(length);
    return length;
  }

  private long total() {
    return requests + bytes + requestAdder.sum() + byteAdder.sum();
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var server = new E04Benign();
    long sum =
        run.repeat(
            30_000,
            (thread, i) -> Work.micros(5, run.fixed() ? server.serveFixed(i) : server.serve(i)));
    Run.printChecksum(sum + server.total());
  }
}
