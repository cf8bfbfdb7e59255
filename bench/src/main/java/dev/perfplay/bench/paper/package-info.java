/** Repeats the experiments of the PerfPlay paper, and writes docs/paper.md. */
@NullMarked
package dev.perfplay.bench.paper;

import org.jspecify.annotations.NullMarked;
