/** The binary format. Not API. */
@NullMarked
package dev.perfplay.trace.internal.binary;

import org.jspecify.annotations.NullMarked;
