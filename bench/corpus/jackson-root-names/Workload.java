import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.util.Arrays;

/** Request handlers write small values, wrapped in their class's name, with one shared ObjectMapper. */
public class Workload {
    static final ObjectMapper MAPPER = new ObjectMapper().enable(SerializationFeature.WRAP_ROOT_VALUE);

    public static class Ack { public int id; }
    public static class Quote { public int id; public long cents; }

    static long handle(int worker, int i) throws Exception {
        Ack ack = new Ack();
        ack.id = i;
        Quote quote = new Quote();
        quote.cents = i + worker;
        return MAPPER.writeValueAsString(i % 2 == 0 ? ack : quote).hashCode();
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
