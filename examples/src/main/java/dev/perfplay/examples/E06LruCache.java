package dev.perfplay.examples;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A look-up in an access-ordered {@code LinkedHashMap} looks like a read, but moves its entry. The
 * conflict is real, and lies wholly inside the JDK's class.
 *
 * <p>The fix replaces the map with a concurrent one.
 */
public final class E06LruCache {
  private static final int PAGES = 8;

  private final Map<Integer, Integer> recent = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Integer, Integer> concurrent = new ConcurrentHashMap<>();

  private E06LruCache() {
    for (int page = 0; page < PAGES; page++) {
      recent.put(page, 31 * page);
    }
    concurrent.putAll(recent);
  }

  private static long render(Map<Integer, Integer> templates, int page) {
    int header = templates.getOrDefault(page % PAGES, 0);
    long text = Work.micros(20, header);
    return text + templates.getOrDefault((page + 3) % PAGES, 0);
  }

  private long show(int page) {
    synchronized (recent) { // expect: true-conflict replace
      return render(recent, page);
    }
  }

  private long showFixed(int page) {
    return render(concurrent, page);
  }

  public static void main(String[] args) throws InterruptedException {
    Run run = Run.of(args);
    var site = new E06LruCache();
    Run.printChecksum(
        run.repeat(
            30_000, (thread, i) -> Work.micros(5, run.fixed() ? site.showFixed(i) : site.show(i))));
  }
}
