package programs;

import dev.perfplay.marks.Marks;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Hashtable;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** Uses every sort of lock and every way of waiting, once. */
@SuppressWarnings({"JdkObsolete", "LockNotBeforeTry", "WaitNotInLoop"}) // They are what is tested.
public final class Synchronizers {
  private static final long PAUSE = 40;

  interface Step {
    void run() throws Exception;
  }

  /** Runs {@code waiter} here, and {@code helper} on another thread once this one is waiting. */
  private static void whileWaiting(Step waiter, Step helper) throws Exception {
    Thread main = Thread.currentThread();
    Thread thread =
        new Thread(
            () -> {
              try {
                for (int i = 0; i < 20 && main.getState() == Thread.State.RUNNABLE; i++) {
                  Thread.sleep(10);
                }
                Thread.sleep(PAUSE);
                helper.run();
              } catch (Exception e) {
                throw new IllegalStateException(e);
              }
            });
    thread.start();
    waiter.run();
    thread.join();
  }

  static void downgrades(ReentrantReadWriteLock lock) {
    lock.writeLock().lock();
    lock.readLock().lock();
    lock.writeLock().unlock();
    lock.readLock().unlock();
  }

  static void stamps(StampedLock lock) {
    lock.unlock(lock.tryConvertToWriteLock(lock.readLock()));
  }

  static void crosses(ReentrantLock first, ReentrantLock second) throws InterruptedException {
    first.lockInterruptibly();
    first.lock();
    second.lock();
    first.unlock();
    first.unlock();
    second.unlock();
  }

  static boolean givesUp(ReentrantLock lock) throws InterruptedException {
    return lock.tryLock(PAUSE, TimeUnit.MILLISECONDS);
  }

  static synchronized void throwsInside() {
    throw new IllegalStateException();
  }

  static void stretched(ReentrantLock lock, Condition never, Thread holder)
      throws InterruptedException {
    lock.lock();
    try {
      holder.start();
      while (!lock.hasQueuedThreads()) {
        Thread.onSpinWait();
      }
      System.out.println("signalled=" + never.await(PAUSE * 3, TimeUnit.MILLISECONDS));
    } finally {
      lock.unlock();
    }
  }

  static void holds(ReentrantLock lock) {
    lock.lock();
    try {
      Thread.sleep(PAUSE * 8);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    } finally {
      lock.unlock();
    }
  }

  static void waits(Object monitor) throws InterruptedException {
    synchronized (monitor) {
      monitor.wait();
    }
  }

  static void sleepsUntilInterrupted() {
    try {
      Thread.sleep(Long.MAX_VALUE);
    } catch (InterruptedException expected) {
      System.out.println("interrupted");
    }
  }

  static void usesTable(Hashtable<String, String> table) {
    table.put("a", "b");
  }

  private static void locks() throws Exception {
    downgrades(new ReentrantReadWriteLock());
    stamps(new StampedLock());
    crosses(new ReentrantLock(), new ReentrantLock(true));
    usesTable(new Hashtable<>());
    try {
      throwsInside();
    } catch (IllegalStateException expected) {
      Marks.mark("thrown");
    }
    ReentrantLock lock = new ReentrantLock();
    Thread holder = new Thread(() -> holds(lock));
    stretched(lock, lock.newCondition(), holder);
    holder.join();
    lock.lock();
    whileWaiting(() -> {}, () -> givesUp(lock));
    lock.unlock();
    Object monitor = new Object();
    whileWaiting(
        () -> waits(monitor),
        () -> {
          synchronized (monitor) {
            monitor.notifyAll();
          }
        });
  }

  private static void orders() throws Exception {
    CountDownLatch latch = new CountDownLatch(1);
    whileWaiting(latch::await, latch::countDown);
    CyclicBarrier barrier = new CyclicBarrier(2);
    whileWaiting(barrier::await, barrier::await);
    Phaser phaser = new Phaser(2);
    whileWaiting(phaser::arriveAndAwaitAdvance, phaser::arrive);
    Semaphore permits = new Semaphore(0);
    whileWaiting(permits::acquire, permits::release);
    CompletableFuture<String> future = new CompletableFuture<>();
    whileWaiting(future::get, () -> future.complete("done"));
    BlockingQueue<String> queue = new ArrayBlockingQueue<>(1);
    queue.put("first");
    whileWaiting(() -> queue.put("second"), queue::take);
    queue.take();
    whileWaiting(queue::take, () -> queue.put("third"));
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(() -> {}).get();
    Thread.sleep(PAUSE);
    pool.submit(() -> {}).get();
    pool.shutdown();
    Thread sleeper = new Thread(Synchronizers::sleepsUntilInterrupted);
    sleeper.start();
    while (sleeper.getState() != Thread.State.TIMED_WAITING) {
      Thread.sleep(1);
    }
    sleeper.interrupt();
    sleeper.join();
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
        Socket accepted = server.accept()) {
      whileWaiting(
          () -> System.out.println("read=" + client.getInputStream().read()),
          () -> accepted.getOutputStream().write(1));
    }
  }

  public static void main(String[] args) throws Exception {
    locks();
    orders();
  }
}
