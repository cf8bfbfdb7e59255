/**
 * Puts probes into classes.
 *
 * <p>This code runs while the JVM loads a class, so it loads no class of the program's, computes no
 * frames, and uses no lambda or stream, whose linking could need the very class being loaded.
 */
@NullMarked
package dev.perfplay.agent.instrument;

import org.jspecify.annotations.NullMarked;
