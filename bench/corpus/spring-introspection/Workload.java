import java.util.Arrays;
import org.springframework.beans.BeanUtils;

/** Request handlers copy a bean, which looks its class up once for each property. */
public class Workload {
    public static class Order {
        private int id;
        private String customer;
        private long cents;
        public int getId() { return id; }
        public void setId(int id) { this.id = id; }
        public String getCustomer() { return customer; }
        public void setCustomer(String customer) { this.customer = customer; }
        public long getCents() { return cents; }
        public void setCents(long cents) { this.cents = cents; }
    }

    static long handle(int worker, int i) {
        Order order = new Order();
        order.setId(i);
        order.setCustomer("customer-" + (i * 31L + worker) % 5000);
        order.setCents(i % 977);
        Order copy = new Order();
        BeanUtils.copyProperties(order, copy);
        return copy.getCents() + copy.getCustomer().hashCode();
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
