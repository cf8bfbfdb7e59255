package dev.perfplay.examples;

import java.util.Arrays;

/**
 * The paper's case 6. One lock covers a long transaction, although each transaction stays within
 * one partition of the table.
 *
 * <p>The fix locks the partition.
 */
public final class E21CoarseTransaction {
  private static final int ROWS = 8;

  private E21CoarseTransaction() {}

  private static long transact(Object lock, long[] partition, int amount) {
    synchronized (lock) { // expect: disjoint-write split
      long carry = amount;
      for (int row = 0; row < ROWS; row++) {
        carry = Work.micros(10, partition[row] ^ carry);
        partition[row] = carry;
      }
      return carry;
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    long[][] table = new long[run.threads()][];
    Arrays.setAll(table, partition -> new long[ROWS]);
    Run.Operation transaction =
        (thread, i) ->
            Work.micros(20, transact(run.fixed() ? table[thread] : table, table[thread], i));
    Run.printChecksum(run.repeat(7_500, transaction));
  }
}
