package dev.perfplay.analysis;

import dev.perfplay.trace.Site;
import dev.perfplay.trace.WaitReason;
import java.util.List;

/**
 * A place where threads waited for a pool, a queue or a semaphore.
 *
 * @param what what they waited for, such as "room in a full queue"
 * @param share of the time of all threads
 * @param limiting whether this, and not a lock, is what holds the program back: name it first
 */
public record OtherWait(
    Site site,
    List<Site> stack,
    WaitReason reason,
    String what,
    int threads,
    long waits,
    long waitNanos,
    long p99Nanos,
    double share,
    boolean limiting) {}
