/** Gathers what sections did to shared memory: the kinds of pairs, and how values move. */
@NullMarked
package dev.perfplay.analysis.internal.evidence;

import org.jspecify.annotations.NullMarked;
