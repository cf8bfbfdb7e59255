package dev.perfplay.analysis;

import java.util.List;

/**
 * A remedy for one lock, with its evidence and its gain.
 *
 * @param together further remedies that it needs in order to help; usually none
 * @param fix what to do, in a sentence or two
 * @param evidence what was seen, one sentence each, in the program's own names
 * @param unconfirmed what could make the advice wrong, such as code that never ran, one sentence
 *     each
 * @param races the locations on which the remedy would expose a race
 * @param speedup the gain of the whole run
 * @param throughput the gain of the contending threads, while they contend
 * @param upperBound whether the gain leaves out any extra work that the replacement does
 */
public record Advice(
    Remedy remedy,
    List<Remedy> together,
    String fix,
    List<String> evidence,
    List<String> unconfirmed,
    List<String> races,
    Estimate speedup,
    Estimate throughput,
    boolean upperBound) {}
