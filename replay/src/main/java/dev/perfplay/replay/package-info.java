/**
 * Runs a trace again on real threads and real locks. Start at {@link dev.perfplay.replay.Replay}.
 */
@NullMarked
package dev.perfplay.replay;

import org.jspecify.annotations.NullMarked;
