package dev.perfplay.examples;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The paper's case 5. Two setters take one lock to assign two different members.
 *
 * <p>The fix is the paper's: each member becomes an atomic.
 */
public final class E20QuerySetters {
  private long queryId;
  private long queryText;

  private final AtomicLong atomicId = new AtomicLong();
  private final AtomicLong atomicText = new AtomicLong();

  private E20QuerySetters() {}

  private synchronized void setQueryId(int request) { // expect: disjoint-write split
    queryId = Work.micros(10, request);
  }

  private synchronized void setQueryText(int request) { // expect: disjoint-write split
    queryText = Work.micros(10, request);
  }

  private long members() {
    return queryId + queryText + atomicId.get() + atomicText.get();
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var session = new E20QuerySetters();
    Run.Operation assign =
        (thread, i) -> {
          if (run.fixed()) {
            (thread % 2 == 0 ? session.atomicId : session.atomicText).set(Work.micros(10, i));
          } else if (thread % 2 == 0) {
            session.setQueryId(i);
          } else {
            session.setQueryText(i);
          }
          return Work.micros(3, i);
        };
    long sum = run.repeat(55_000, assign);
    Run.printChecksum(sum + session.members());
  }
}
