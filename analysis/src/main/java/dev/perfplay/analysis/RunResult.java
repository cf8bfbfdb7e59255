package dev.perfplay.analysis;

/**
 * One trace of those analysed: a row of the sensitivity tables.
 *
 * @param label the user's name for the run, such as {@code threads=4}, or {@code run 1}
 * @param degradationShare the degradation over the original length
 * @param wastedPerThreadShare the waste for each thread over the original length
 */
public record RunResult(
    String label,
    RunSummary run,
    PairCounts pairs,
    ReplaySummary replay,
    Estimate prediction,
    double degradationShare,
    long wastedPerThreadNanos,
    double wastedPerThreadShare) {}
