/** Reads the raw files that the preload library writes. */
@NullMarked
package dev.perfplay.pthread.internal.spool;

import org.jspecify.annotations.NullMarked;
