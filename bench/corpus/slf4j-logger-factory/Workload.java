import java.util.Arrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Workers parse receipts into short-lived objects, each of which asks for its logger. */
public class Workload {
    static class Line {
        final Logger log = LoggerFactory.getLogger(Line.class);
        final long cents;

        Line(String text) {
            cents = Math.round(Double.parseDouble(text.substring(text.indexOf('=') + 1)) * 100);
            log.debug("read {}", text);
        }
    }

    static long handle(int worker, int i) {
        long total = 0;
        for (String text : ("tea=" + i % 97 + ".25;milk=" + (i + worker) % 13 + ".5;rye=3.75").split(";")) total += new Line(text).cents;
        return total;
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
