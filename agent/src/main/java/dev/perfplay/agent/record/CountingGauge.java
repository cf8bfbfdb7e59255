package dev.perfplay.agent.record;

import dev.perfplay.agent.probe.Solo;
import dev.perfplay.agent.probe.ThreadLogs;
import dev.perfplay.trace.TraceInfo;
import java.io.IOException;
import java.util.Arrays;

/**
 * Measures what counting adds to a section, which differs severalfold between processors and
 * programs. A soloist runs for a moment counted and for a moment at rest, and the bytes that it
 * allocates show both paces. The two are adjacent, so that they share the machine's drift.
 */
final class CountingGauge {
  private static final long STRETCH_NANOS = 800_000;

  /** What a solo grows by for the gauge. */
  static final long NANOS = 2 * STRETCH_NANOS;

  /** The end of a solo is the soloist's own measurement, for which its sections must be counted. */
  private static final long LEFT_TO_SOLOIST = 1_200_000;

  private static final long LEAST_LEFT_TO_SOLOIST = 700_000;

  /** In a longer cycle, counting is less than the gauge's noise. */
  private static final double LONGEST_CYCLE_NANOS = 500;

  private static final int FEWEST_SAMPLES = 3;
  private static final int MOST_SAMPLES = 9;
  private static final int MOST_TRIES = 2 * MOST_SAMPLES;

  /** A thread's running totals. */
  record Totals(long cpu, long bytes, long sections) {
    Totals since(Totals earlier) {
      return new Totals(cpu - earlier.cpu, bytes - earlier.bytes, sections - earlier.sections);
    }

    /** Whether a stretch was mostly running, and not pre-empted or stopped by the collector. */
    boolean isSteady() {
      return cpu > STRETCH_NANOS * 3 / 4 && bytes > 0;
    }
  }

  private final Session session;
  private final double[] costs = new double[MOST_SAMPLES];
  private int samples;
  private int tries;

  CountingGauge(Session session) {
    this.session = session;
  }

  boolean wants(Member soloist) {
    double cycle = session.translator.soloCycleNanos;
    return samples < MOST_SAMPLES
        && tries < MOST_TRIES
        && cycle > 0
        && cycle < LONGEST_CYCLE_NANOS
        && !session.windows.disturbed
        && session.counts.canRest()
        && soloist.pace.allocatesInStep();
  }

  /** Takes a sample during the solo that ends at this deadline. */
  void sample(Member soloist, long deadline) throws IOException {
    tries++;
    session.sleep(deadline - LEFT_TO_SOLOIST - NANOS - System.nanoTime());
    Totals counted = stretch(soloist);
    session.counts.rest();
    Totals rested = stretch(soloist);
    boolean late = deadline - System.nanoTime() < LEAST_LEFT_TO_SOLOIST;
    if (late) {
      // The soloist would take its uncounted sections for slowness.
      Solo.end();
    }
    session.counts.resume();
    if (!late && counted.isSteady() && rested.isSteady() && counted.sections > 0) {
      costs[samples++] = cost(counted, rested);
      publish();
    }
  }

  /** The nanoseconds by which a counted section was longer than one at rest. */
  static double cost(Totals counted, Totals rested) {
    double restedSections = (double) counted.sections * rested.bytes / counted.bytes;
    return (double) counted.cpu / counted.sections - rested.cpu / restedSections;
  }

  private void publish() throws IOException {
    if (samples >= FEWEST_SAMPLES) {
      Arrays.sort(costs, 0, samples);
      double median = (costs[samples / 2] + costs[(samples - 1) / 2]) / 2;
      session.output.writer.property(
          TraceInfo.COUNTING_NANOS, Long.toString(Math.max(0, Math.round(median))));
    }
  }

  private Totals stretch(Member soloist) {
    Totals before = totals(soloist);
    session.sleep(STRETCH_NANOS);
    return totals(soloist).since(before);
  }

  /** The first reading after a sleep is slow, and the thread runs on between its parts. */
  private Totals totals(Member member) {
    read(member);
    return read(member);
  }

  private Totals read(Member member) {
    long id = ThreadLogs.id(member.log.thread);
    return new Totals(session.meters.cpu(id), session.meters.allocated(id), member.log.sections);
  }
}
