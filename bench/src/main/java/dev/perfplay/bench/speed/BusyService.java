package dev.perfplay.bench.speed;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A program to record: four threads that take short locks as fast as they can, for a while. */
public final class BusyService {
  private static final int THREADS = 4;
  private static final int KEYS = 512;

  private final Map<Integer, String> catalogue = new HashMap<>();
  private final Deque<Integer> latest = new ArrayDeque<>();

  private BusyService() {
    for (int key = 0; key < KEYS; key++) {
      catalogue.put(key, "item " + key);
    }
  }

  /** The argument is the number of seconds to run for. */
  public static void main(String[] args) {
    BusyService service = new BusyService();
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.parseLong(args[0]));
    for (int i = 0; i < THREADS; i++) {
      new Thread(() -> service.serve(deadline)).start();
    }
  }

  private void serve(long deadline) {
    for (int request = 0; System.nanoTime() - deadline < 0; request++) {
      String item;
      synchronized (catalogue) {
        item = catalogue.get(request & (KEYS - 1));
      }
      int reply = (item + request).hashCode();
      synchronized (latest) {
        latest.addLast(reply);
        if (latest.size() > KEYS) {
          latest.removeFirst();
        }
      }
    }
  }
}
