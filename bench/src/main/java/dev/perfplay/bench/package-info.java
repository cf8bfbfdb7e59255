/** The launcher behind {@code bench/run}, and what the benchmarks share. */
@NullMarked
package dev.perfplay.bench;

import org.jspecify.annotations.NullMarked;
