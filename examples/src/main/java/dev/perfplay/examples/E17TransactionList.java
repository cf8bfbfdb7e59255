package dev.perfplay.examples;

import java.util.ArrayList;
import java.util.List;

/**
 * The paper's case 2. Each thread walks the whole list of transactions under its mutex, to print
 * their locks into a report of its own.
 *
 * <p>The fix walks an immutable copy.
 */
public final class E17TransactionList {
  private record Transaction(int id, int locksHeld) {}

  private final List<Transaction> transactions = new ArrayList<>();
  private final List<Transaction> snapshot;

  private E17TransactionList() {
    for (int id = 0; id < 10; id++) {
      transactions.add(new Transaction(id, id % 3));
    }
    snapshot = List.copyOf(transactions);
  }

  private static long describe(List<Transaction> list) {
    long report = 0;
    for (Transaction transaction : list) {
      report = Work.micros(3, report + transaction.id() + transaction.locksHeld());
    }
    return report;
  }

  private long printLocks() {
    synchronized (transactions) { // expect: read-read share
      return describe(transactions);
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var system = new E17TransactionList();
    Run.Operation monitor =
        (thread, i) ->
            Work.micros(8, i + (run.fixed() ? describe(system.snapshot) : system.printLocks()));
    Run.printChecksum(run.repeat(20_000, monitor));
  }
}
