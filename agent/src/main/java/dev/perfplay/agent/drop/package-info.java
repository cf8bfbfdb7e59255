/** Drops one finding's lock, with no probes, so that {@code verify} can time the program. */
@NullMarked
package dev.perfplay.agent.drop;

import org.jspecify.annotations.NullMarked;
