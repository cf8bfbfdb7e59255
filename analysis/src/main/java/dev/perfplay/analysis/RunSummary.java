package dev.perfplay.analysis;

/**
 * The span that was analysed.
 *
 * @param complete false if a trace was cut short
 * @param estimated whether counts and times were scaled up from windows
 * @param cores the cores that the run had, or 0 if each thread had its own
 * @param predictedCores the cores that predictions are for, in the same terms
 * @param attached whether the program went on, so that throughput is the figure that matters
 * @param recorder {@code jvm}, {@code native} or {@code text}; may be empty, like the command
 */
public record RunSummary(
    long wallNanos,
    int threads,
    long sections,
    boolean complete,
    boolean estimated,
    int cores,
    int predictedCores,
    boolean attached,
    String recorder,
    String command) {}
