import java.util.Arrays;
import org.joda.time.format.DateTimeFormat;

/** Request handlers look up a date pattern for each timestamp that they print. */
public class Workload {
    static final String[] PATTERNS = {"yyyy-MM-dd", "dd.MM.yyyy HH:mm", "HH:mm:ss"};

    static long handle(int worker, int i) {
        return DateTimeFormat.forPattern(PATTERNS[i % 3]).print(1_400_000_000_000L + i * 977L + worker).hashCode();
    }

    static long run(int worker, int iterations) {
        long sum = 0;
        try {
            for (int i = 0; i < iterations; i++) sum += handle(worker, i);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        Thread[] threads = new Thread[Integer.parseInt(args[0])];
        int iterations = Integer.parseInt(args[1]);
        long[] sums = new long[threads.length];
        run(threads.length, iterations / 2); // warm-up
        long start = System.nanoTime();
        for (int t = 0; t < threads.length; t++) {
            int worker = t;
            threads[t] = new Thread(() -> sums[worker] = run(worker, iterations));
            threads[t].start();
        }
        for (Thread thread : threads) thread.join();
        System.out.println("elapsed_ms=" + (System.nanoTime() - start) / 1_000_000);
        System.out.println("checksum=" + Arrays.stream(sums).sum());
    }
}
