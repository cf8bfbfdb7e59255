package dev.perfplay.analysis;

/** The lengths of the two replays in virtual time, which have a core for each thread. */
public record ReplaySummary(
    long originalNanos, long ulcpFreeNanos, long degradationNanos, long wastedNanos) {}
