/** Starts the recorder inside a JVM. Nothing in the agent is API but its options. */
@NullMarked
package dev.perfplay.agent;

import org.jspecify.annotations.NullMarked;
