package programs;

import java.util.concurrent.Phaser;

/**
 * Two threads take hot monitors for the given milliseconds, and then end as the second argument
 * says.
 */
public final class Contends {
  static final long SECRET = 0x5ec2e75ec2e7L;

  private static final Object FIRST = new Object();
  private static final Object SECOND = new Object();
  private static long total;
  static long secret;

  static void block() {
    synchronized (FIRST) {
      synchronized (SECOND) {
        total++;
        secret = SECRET;
      }
    }
  }

  static synchronized long method() {
    return Thread.currentThread().getPriority();
  }

  static void ready() {
    System.out.println("ready");
  }

  private static void deadlock(Object first, Object second, Phaser both) {
    synchronized (first) {
      both.arriveAndAwaitAdvance();
      synchronized (second) {
        System.out.println("no deadlock");
      }
    }
  }

  private static void contend(long millis) throws InterruptedException {
    long end = System.nanoTime() + millis * 1_000_000;
    Runnable work =
        () -> {
          for (int round = 0; round < 100 || System.nanoTime() < end; round++) {
            block();
            method();
          }
        };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
  }

  public static void main(String[] args) throws InterruptedException {
    contend(0);
    ready();
    contend(Long.parseLong(args[0]));
    System.out.println("counted=" + (total >= 400));
    String ending = args.length > 1 ? args[1] : "";
    if (ending.equals("deadlock")) {
      var both = new Phaser(2);
      new Thread(() -> deadlock(FIRST, SECOND, both)).start();
      new Thread(() -> deadlock(SECOND, FIRST, both)).start();
      Thread.sleep(2500);
    }
    if (!ending.isEmpty()) {
      Runtime.getRuntime().halt(0);
    }
  }
}
