/** The words, units and layout that the outputs share. Not API. */
@NullMarked
package dev.perfplay.report.internal;

import org.jspecify.annotations.NullMarked;
