/** Small programs, each with its real fix, on which the accuracy benchmark tries the prediction. */
@NullMarked
package dev.perfplay.bench.programs;

import org.jspecify.annotations.NullMarked;
