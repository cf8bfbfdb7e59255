/** How fast the analysis is, and how its time grows with the trace. */
@NullMarked
package dev.perfplay.bench.speed;

import org.jspecify.annotations.NullMarked;
