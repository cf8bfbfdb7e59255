/**
 * What a change did: two reports side by side. Start at {@link
 * dev.perfplay.analysis.compare.Comparison}.
 */
@NullMarked
package dev.perfplay.analysis.compare;

import org.jspecify.annotations.NullMarked;
