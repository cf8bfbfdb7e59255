package dev.perfplay.bench.accuracy;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A subject's prediction against its truth, both as medians over the runs.
 *
 * @param truthLow for the corpus, the gain less what the fix gains on one thread too
 */
record Score(
    Subject subject,
    String remedy,
    boolean right,
    double predicted,
    double low,
    double high,
    double truthLow,
    double truthHigh) {

  static Score of(Results results, Subject subject) throws IOException {
    double gain = subject.hasFix() ? results.median(subject, Stage.TRUTH, "gain") : 1;
    double alone = results.median(subject, Stage.TRUTH, "alone");
    double contention = Double.isNaN(alone) ? gain : gain / alone;
    return new Score(
        subject,
        results.usual(subject, Stage.PREDICT, "remedy"),
        Boolean.parseBoolean(results.usual(subject, Stage.PREDICT, "right")),
        results.median(subject, Stage.PREDICT, "gain"),
        results.median(subject, Stage.PREDICT, "low"),
        results.median(subject, Stage.PREDICT, "high"),
        Math.min(gain, contention),
        Math.max(gain, contention));
  }

  /** Each run's own prediction against the same truth, since a user has only one run. */
  List<Score> singleRuns(Results results) throws IOException {
    List<String> gains = results.texts(subject, Stage.PREDICT, "gain");
    List<String> lows = results.texts(subject, Stage.PREDICT, "low");
    List<String> highs = results.texts(subject, Stage.PREDICT, "high");
    return IntStream.range(0, gains.size())
        .mapToObj(
            run ->
                new Score(
                    subject,
                    remedy,
                    right,
                    Double.parseDouble(gains.get(run)),
                    Double.parseDouble(lows.get(run)),
                    Double.parseDouble(highs.get(run)),
                    truthLow,
                    truthHigh))
        .toList();
  }

  /** Whether there is a real fix whose gain the prediction should match. */
  boolean scored() {
    boolean comparable = subject instanceof Subject.Real real ? real.scored() : subject.hasFix();
    return comparable && !Double.isNaN(predicted) && !Double.isNaN(truthHigh);
  }

  /** How far the prediction lies outside the truth, as a share of the truth. */
  double error() {
    return Math.max(0, Math.max(predicted / truthHigh - 1, 1 - predicted / truthLow));
  }

  /** In hundredths, since a report rounds its ranges to those. */
  boolean rangeHoldsTruth() {
    return hundredths(low) <= hundredths(truthHigh) && hundredths(high) >= hundredths(truthLow);
  }

  private static double hundredths(double gain) {
    return Math.rint(100 * gain);
  }

  /** Half of the range, as a share of the prediction. */
  double halfWidth() {
    return (high - low) / 2 / predicted;
  }

  /** Whether the truth is too small to tell from noise. */
  boolean nothingToGain() {
    return truthHigh < 1.03 && !Double.isNaN(predicted);
  }
}
