package programs;

import java.util.Arrays;

/** Damages one of the probes' tables, so that they throw while it contends. */
public final class BreaksTheRecorder {
  public static void main(String[] args) throws Exception {
    int[] counters =
        (int[]) Class.forName("java.perfplay.probe.Sites").getField("COUNTER").get(null);
    Thread breaker =
        new Thread(
            () -> {
              while (!Thread.interrupted()) {
                Arrays.fill(counters, Integer.MIN_VALUE);
              }
            });
    breaker.start();
    Contends.main(new String[] {"1500"});
    breaker.interrupt();
  }
}
