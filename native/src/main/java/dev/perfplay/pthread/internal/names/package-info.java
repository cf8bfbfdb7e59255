/** Gives names to the addresses of a recorded process. */
@NullMarked
package dev.perfplay.pthread.internal.names;

import org.jspecify.annotations.NullMarked;
