package dev.perfplay.examples;

/**
 * The sequence number needs the lock. Formatting the record, which is nearly all of the section,
 * does not.
 *
 * <p>The fix moves that call out.
 */
public final class E07WideSection {
  private long sequence;

  private E07WideSection() {}

  private static long format(int entry) {
    return Work.micros(20, entry);
  }

  private long append(int entry) {
    synchronized (this) { // expect: true-conflict narrow
      long line = format(entry);
      return line + ++sequence;
    }
  }

  private long appendFixed(int entry) {
    long line = format(entry);
    synchronized (this) {
      return line + ++sequence;
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var log = new E07WideSection();
    Run.printChecksum(
        run.repeat(
            30_000,
            (thread, i) -> Work.micros(5, i) + (run.fixed() ? log.appendFixed(i) : log.append(i))));
  }
}
