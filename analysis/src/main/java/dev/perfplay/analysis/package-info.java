/**
 * Explains the lock contention in a trace. Start at {@link dev.perfplay.analysis.Analysis}.
 *
 * <p>Times are in nanoseconds and shares run from 0 to 1. Lists come in the order to show them in.
 */
@NullMarked
package dev.perfplay.analysis;

import org.jspecify.annotations.NullMarked;
