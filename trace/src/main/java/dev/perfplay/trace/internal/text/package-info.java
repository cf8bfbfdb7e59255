/** The text format. Not API. */
@NullMarked
package dev.perfplay.trace.internal.text;

import org.jspecify.annotations.NullMarked;
