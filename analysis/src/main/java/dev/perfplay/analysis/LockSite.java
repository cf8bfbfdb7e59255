package dev.perfplay.analysis;

import dev.perfplay.trace.Site;
import java.util.List;

/**
 * One place that takes a finding's lock.
 *
 * @param seenSections the sections whose accesses were all recorded
 * @param waitNanos how long threads waited here
 * @param causedWaitNanos how long others waited while the lock was held from here
 * @param reads the fields read in its sections, most frequent first, like the writes
 */
public record LockSite(
    Site site,
    long sections,
    long seenSections,
    long holdNanos,
    long waitNanos,
    long causedWaitNanos,
    List<String> reads,
    List<String> writes) {}
