/** Opening files, and traces made from other traces. Not API. */
@NullMarked
package dev.perfplay.trace.internal;

import org.jspecify.annotations.NullMarked;
