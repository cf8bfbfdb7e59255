package dev.perfplay.examples;

/**
 * The paper's case 4. MySQL's {@code LOCK_thd_data} guards a session's query, and also the
 * unrelated state that closing a connection changes. So closing holds up queries.
 *
 * <p>The fix gives that state its own lock.
 */
public final class E19SessionData {
  private final Object dataLock = new Object();
  private final Object abortLock;
  private long query;
  private int queryLength;
  private long abortState;

  private E19SessionData(boolean fixed) {
    abortLock = fixed ? new Object() : dataLock;
  }

  private void nextQuery() {
    synchronized (dataLock) { // expect: disjoint-write split
      query = Work.micros(20, query + queryLength);
      queryLength = (int) (query & 0xff);
    }
  }

  private void closeConnection() {
    synchronized (abortLock) { // expect: disjoint-write split
      abortState = Work.micros(20, abortState);
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var session = new E19SessionData(run.fixed());
    Run.Operation step =
        (thread, i) -> {
          if (thread % 2 == 0) {
            session.nextQuery();
          } else {
            session.closeConnection();
          }
          return Work.micros(5, i);
        };
    long sum = run.repeat(30_000, step);
    Run.printChecksum(sum + session.query + session.abortState);
  }
}
