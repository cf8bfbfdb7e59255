package dev.perfplay.analysis.predict;

import dev.perfplay.analysis.predict.Scheduler.Schedule;

/**
 * One replay of the run.
 *
 * @param demands the core time of each piece, by index
 */
record Outcome(double[] demands, Schedule schedule) {}
