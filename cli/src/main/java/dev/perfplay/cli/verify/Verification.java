package dev.perfplay.cli.verify;

import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.report.internal.Units;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The measured gain of dropping a lock beside the predicted ones. The JSON is this record.
 *
 * @param predicted the gain of the finding's remedy
 * @param ceiling the predicted gain of dropping the lock altogether, which is what was measured
 * @param guardedSections the sections whose accesses the guard run saw
 */
public record Verification(
    int schema,
    int finding,
    Remedy remedy,
    Gain predicted,
    Gain ceiling,
    Gain measured,
    long guardedSections,
    List<Long> withLockNanos,
    List<Long> withoutLockNanos) {

  private static final int ROUNDS_TO_JUDGE = 5;

  /** A speed-up with its range. */
  public record Gain(double speedup, double low, double high) {
    static Gain of(Estimate estimate) {
      return new Gain(estimate.value(), estimate.low(), estimate.high());
    }

    /** The median of the rounds' ratios, and the range of their middle half or more. */
    static Gain ofRounds(List<Long> with, List<Long> without) {
      double[] ratios =
          IntStream.range(0, with.size())
              .mapToDouble(round -> (double) with.get(round) / Math.max(1, without.get(round)))
              .sorted()
              .toArray();
      int last = ratios.length - 1;
      double median = (ratios[last / 2] + ratios[ratios.length / 2]) / 2;
      int outliers = Math.max(0, ratios.length - 2) / 4;
      return new Gain(median, ratios[outliers], ratios[last - outliers]);
    }

    private String text() {
      return String.format(Locale.ROOT, "%.2fx (%.2f to %.2f)", speedup, low, high);
    }
  }

  static Verification of(Finding finding, long guarded, List<Long> with, List<Long> without) {
    return new Verification(
        1,
        finding.rank(),
        finding.remedy(),
        Gain.of(finding.speedup()),
        Gain.of(finding.ceiling()),
        Gain.ofRounds(with, without),
        guarded,
        List.copyOf(with),
        List.copyOf(without));
  }

  /** The result for the terminal. */
  public String inWords() {
    return """
        Finding %s, over %s:
          measured   %s without the lock
          predicted  %s for the remedy `%s`, and %s without the lock
        %s
        """
        .formatted(
            finding,
            Units.count(withLockNanos.size(), "round"),
            measured.text(),
            predicted.text(),
            remedy.label(),
            ceiling.text(),
            verdict());
  }

  private String verdict() {
    if (withLockNanos.size() < ROUNDS_TO_JUDGE) {
      return "It takes " + ROUNDS_TO_JUDGE + " rounds or more to tell a gain from noise.";
    }
    if (measured.low() > ceiling.high()) {
      return "Dropping the lock gains more than predicted.";
    }
    if (measured.high() < ceiling.low()) {
      return "Dropping the lock gains less than predicted.";
    }
    return measured.low() < 1 && measured.high() > 1
        ? "The ranges overlap, but the rounds differ too much to show a gain; try more --rounds."
        : "The measurement agrees with the prediction.";
  }
}
