package programs;

/**
 * One thread waits on a monitor, while another signals many of the same class and then that one.
 */
public final class StraySignals {
  private boolean done;

  synchronized void await() {
    try {
      while (!done) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized void finish() {
    done = true;
    notifyAll();
  }

  public static void main(String[] args) throws InterruptedException {
    StraySignals awaited = new StraySignals();
    Thread waiter = new Thread(awaited::await);
    waiter.start();
    while (waiter.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    for (int i = 0; i < 200; i++) {
      new StraySignals().finish();
    }
    awaited.finish();
    waiter.join();
  }
}
