/** Puts the results of the passes together. Nothing in or below this package is API. */
@NullMarked
package dev.perfplay.analysis.internal;

import org.jspecify.annotations.NullMarked;
