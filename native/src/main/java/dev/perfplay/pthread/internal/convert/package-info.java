/** Turns a spool into a trace. */
@NullMarked
package dev.perfplay.pthread.internal.convert;

import org.jspecify.annotations.NullMarked;
