/** Cuts the event stream into sections and pairs, and decides which accesses commute. */
@NullMarked
package dev.perfplay.analysis.internal.section;

import org.jspecify.annotations.NullMarked;
