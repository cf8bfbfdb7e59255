package dev.perfplay.bench.services;

import static org.assertj.core.api.Assertions.assertThat;

import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class RunsTest {
  private static Runs answering(int... requests) {
    Runs runs = new Runs();
    for (int count : requests) {
      Histogram latencies = Sample.newLatencies();
      latencies.recordValueWithCount(1_000_000, count);
      Sample second = new Sample(latencies, 0, 1, 1);
      runs.add(new Runs.Run(second, second, 1, Double.NaN));
    }
    return runs;
  }

  @Test
  void theSlowDownIsOfAllRequestsAndEachRoundIsShown() {
    Object[] row = answering(100, 300).row("", "", answering(120, 300)).toArray();

    assertThat(row).containsSequence(200L, "1.050", "1.20 1.00");
  }
}
