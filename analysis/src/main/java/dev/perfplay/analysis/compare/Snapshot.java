package dev.perfplay.analysis.compare;

import dev.perfplay.analysis.Estimate;
import dev.perfplay.analysis.Finding;
import dev.perfplay.analysis.LockSite;
import dev.perfplay.analysis.PairKind;
import dev.perfplay.analysis.Remedy;
import dev.perfplay.analysis.Report;
import dev.perfplay.trace.Site;
import java.util.List;

/**
 * What a comparison needs of a report, all of which its JSON holds too.
 *
 * @param wallNanos the length of all its runs together
 * @param whole whether the runs were recorded to their end, so that their length means something
 */
public record Snapshot(
    long wallNanos, int runs, boolean whole, Estimate prediction, List<Lock> locks) {
  /** The figures of one {@link Finding}. */
  public record Lock(
      int rank,
      String name,
      List<Site> sites,
      PairKind kind,
      Remedy remedy,
      long waitNanos,
      double waitShare,
      Estimate speedup,
      boolean minor) {}

  public static Snapshot of(Report report) {
    return new Snapshot(
        report.run().wallNanos(),
        report.runs().size(),
        report.run().complete() && !report.run().attached(),
        report.prediction(),
        report.findings().stream().map(Snapshot::lock).toList());
  }

  public long meanWallNanos() {
    return wallNanos / Math.max(1, runs);
  }

  private static Lock lock(Finding finding) {
    return new Lock(
        finding.rank(),
        finding.lock(),
        finding.sites().stream().map(LockSite::site).toList(),
        finding.kind(),
        finding.remedy(),
        finding.waitNanos(),
        finding.waitShare(),
        finding.speedup(),
        finding.minor());
  }
}
