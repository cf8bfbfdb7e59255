/** Events, and reading and writing them. Start at {@link dev.perfplay.trace.Trace}. */
@NullMarked
package dev.perfplay.trace;

import org.jspecify.annotations.NullMarked;
