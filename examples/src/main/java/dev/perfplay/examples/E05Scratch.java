package dev.perfplay.examples;

/**
 * The sections truly conflict on a buffer, but each fills it before it reads it: nothing passes
 * from one section to the next.
 *
 * <p>The fix gives each thread its own encoder.
 */
public final class E05Scratch {
  private final long[] buffer = new long[10];

  private E05Scratch() {}

  private synchronized long encode(long message) { // expect: true-conflict privatize
    for (int i = 0; i < buffer.length; i++) {
      buffer[i] = Work.micros(1, message + i);
    }
    long code = 0;
    for (long word : buffer) {
      code = Work.micros(1, code ^ word);
    }
    return code;
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var shared = new E05Scratch();
    ThreadLocal<E05Scratch> own = ThreadLocal.withInitial(E05Scratch::new);
    Run.Operation send =
        (thread, i) -> {
          E05Scratch encoder = run.fixed() ? own.get() : shared;
          return Work.micros(5, encoder.encode(((long) thread << 32) + i));
        };
    Run.printChecksum(run.repeat(30_000, send));
  }
}
