/** Adds up counts, holds and waits, and scales them from windows to the run. */
@NullMarked
package dev.perfplay.analysis.internal.timing;

import org.jspecify.annotations.NullMarked;
