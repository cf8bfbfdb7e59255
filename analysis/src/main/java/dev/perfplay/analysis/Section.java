package dev.perfplay.analysis;

import java.util.List;

/**
 * One thread's hold of a lock, from its outermost acquire to the matching release.
 *
 * @param id counts from 0 in the order of the acquires
 * @param shared whether it holds the read side of a read-write lock
 * @param acquireEvent the position of its acquire among all events of the trace, from 0
 * @param releaseEvent the position of the event that ended it: its release, or where that is
 *     missing another thread's acquire or its thread's end; the number of events if none did
 * @param sources the ids of the earlier sections of its lock that it must follow, at most one for
 *     each other thread. Together they reach every section that it conflicts with.
 */
public record Section(
    long id,
    int thread,
    long lock,
    int site,
    boolean shared,
    long acquireEvent,
    long releaseEvent,
    long acquireNanos,
    long releaseNanos,
    boolean unknown,
    List<Long> sources) {}
