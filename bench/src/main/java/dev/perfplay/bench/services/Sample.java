package dev.perfplay.bench.services;

import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * What a stretch of load achieved.
 *
 * @param latencies of the requests that succeeded, in nanoseconds
 * @param cpuSeconds of the server
 */
record Sample(Histogram latencies, long failures, double seconds, double cpuSeconds) {
  static Histogram newLatencies() {
    return new Histogram(2);
  }

  static Sample sum(List<Sample> samples) {
    Histogram latencies = newLatencies();
    samples.forEach(sample -> latencies.add(sample.latencies));
    return new Sample(
        latencies,
        samples.stream().mapToLong(Sample::failures).sum(),
        samples.stream().mapToDouble(Sample::seconds).sum(),
        samples.stream().mapToDouble(Sample::cpuSeconds).sum());
  }

  /** Requests a second. */
  double rate() {
    return (double) latencies.getTotalCount() / seconds;
  }

  double cpuPerRequest() {
    return cpuSeconds / (double) latencies.getTotalCount();
  }

  double millisAt(double percentile) {
    return (double) latencies.getValueAtPercentile(percentile) / 1e6;
  }
}
