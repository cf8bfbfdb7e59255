/** The one pass over a trace, which feeds every other part of the analysis. */
@NullMarked
package dev.perfplay.analysis.internal.survey;

import org.jspecify.annotations.NullMarked;
