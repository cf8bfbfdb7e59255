/** Benchmarks of the native recorder: the paper's programs, and the examples' predictions. */
@NullMarked
package dev.perfplay.bench.pthread;

import org.jspecify.annotations.NullMarked;
