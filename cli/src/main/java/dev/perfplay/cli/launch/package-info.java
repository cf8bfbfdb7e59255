/** Starts a program under the recorders, or attaches to a running JVM. */
@NullMarked
package dev.perfplay.cli.launch;

import org.jspecify.annotations.NullMarked;
