/** Replays a trace in virtual time, with a core for each thread and less lock order than it had. */
@NullMarked
package dev.perfplay.analysis.internal.virtual;

import org.jspecify.annotations.NullMarked;
