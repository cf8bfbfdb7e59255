package dev.perfplay.examples;

import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * One lock guards all accounts of a bank, although each thread books to a different account.
 *
 * <p>The fix gives each account its own lock.
 */
public final class E03DisjointWrite {
  private static final class Account {
    final Lock lock = new ReentrantLock();
    long balance;
  }

  private final Lock bankLock = new ReentrantLock();

  private E03DisjointWrite() {}

  private static long book(Lock lock, Account account, long amount) {
    lock.lock(); // expect: disjoint-write split
    try {
      account.balance = Work.micros(20, account.balance + amount);
      return account.balance;
    } finally {
      lock.unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var bank = new E03DisjointWrite();
    Account[] accounts = new Account[run.threads()];
    Arrays.setAll(accounts, thread -> new Account());
    Run.Operation payment =
        (thread, i) -> {
          Account account = accounts[thread];
          return Work.micros(5, book(run.fixed() ? account.lock : bank.bankLock, account, i));
        };
    Run.printChecksum(run.repeat(25_000, payment));
  }
}
