package programs;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.LocalTime;

/** Every other section only reads. The rest write, at the end of a path through many classes. */
public final class DeepWriter {
  private static final long NANOS = 4_000_000_000L;

  private final PrintWriter out =
      new PrintWriter(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);
  private boolean enabled = true;
  private long written;

  synchronized void log(boolean important) {
    BeyondDryRuns.ask();
    if (enabled && important) {
      out.println(String.format("%s paid %d", LocalTime.NOON, written));
      written++;
    }
  }

  void work() {
    for (long start = System.nanoTime(); System.nanoTime() - start < NANOS; ) {
      log(false);
      log(true);
    }
  }

  public static void main(String[] args) throws InterruptedException {
    DeepWriter shared = new DeepWriter();
    Thread other = new Thread(shared::work);
    other.start();
    shared.work();
    other.join();
    System.out.println(shared.written);
  }
}
