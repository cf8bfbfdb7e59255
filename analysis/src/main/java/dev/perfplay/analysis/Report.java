package dev.perfplay.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the analysis found. With several traces, counts and times are their sums.
 *
 * @param groups sorted by share
 * @param prediction the speed-up of the whole run from all findings' remedies together
 * @param findings every lock that made a thread wait, by speed-up and then by waiting
 * @param otherWaits where threads waited for a pool, a queue or the like, longest first
 * @param runs one row for each trace, in the order given
 * @param nothingToReport why there is no finding, or null if there is one
 */
public record Report(
    RunSummary run,
    PairCounts pairs,
    ReplaySummary replay,
    List<Group> groups,
    Estimate prediction,
    List<Finding> findings,
    TimeBreakdown time,
    List<OtherWait> otherWaits,
    List<Deadlock> deadlocks,
    List<RunResult> runs,
    List<String> warnings,
    @Nullable NothingToReport nothingToReport) {}
