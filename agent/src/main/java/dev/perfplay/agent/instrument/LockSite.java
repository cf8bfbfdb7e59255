package dev.perfplay.agent.instrument;

import dev.perfplay.agent.probe.access.Code;
import java.util.List;

/**
 * A place that takes a lock or waits on one.
 *
 * @param className the binary name
 * @param signature for a method that stayed synchronized, its index in {@code Sites.APPROACHED};
 *     otherwise -1
 * @param region the stores and calls between the acquire and its release, if they have probes
 */
public record LockSite(
    String className,
    String method,
    String file,
    int line,
    int endLine,
    boolean platform,
    int signature,
    List<Code> region) {}
